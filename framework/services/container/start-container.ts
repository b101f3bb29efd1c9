import { randomUUID } from 'node:crypto';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { noteDying } from '../../resources/logs/last-words.js';
import type { ResourceContext } from '../../resources/resource.js';
import { guardService } from '../leftovers.js';
import { forwardLines } from '../lines.js';
import type { ContainerDefinition, StartedContainer } from './definition.js';
import { connectToEngine, OWNER_LABEL, removeContainers } from './engine.js';
import { type LogConsumer, logConsumerOf } from './unpublished.js';

/** The engine tells of a container's end sooner than it delivers the last of its output. */
const TIME_FOR_LAST_OUTPUT = 200;

const ownConsumers = new WeakMap<object, LogConsumer | undefined>();

/** Starts the container, logs its output, reports its end as a death, and sees that it is removed. */
export async function startContainer<Started extends StartedContainer>(
  definition: ContainerDefinition<Started>,
  context: ResourceContext,
): Promise<Started> {
  context.signal.throwIfAborted();
  const owner = randomUUID();
  definition.withLabels({ [OWNER_LABEL]: owner });
  const label = `${OWNER_LABEL}=${owner}`;
  logOutput(definition, context);

  const release = guardService({ kind: 'containers', label });
  context.onStop(() => removeContainers(label));
  // A start that is given up on can still create its container, so it stays guarded until it has settled.
  const started = await definition.start().finally(() => context.onStop(() => removeContainers(label).then(release)));
  const hasEnded = await watchForEnd(started.getId(), context);
  context.onStop(() => hasEnded() || started.stop());
  return started;
}

/** Reports the container's end as a death, until the resource stops. */
export async function watchForEnd(id: string, context: ResourceContext): Promise<() => boolean> {
  const { dockerode } = (await connectToEngine()).container;
  let ended = false;
  dockerode
    .getContainer(id)
    .wait({ abortSignal: context.signal })
    .then(({ StatusCode }: { StatusCode: number }) => {
      ended = true;
      const lastOutput = sleep(TIME_FOR_LAST_OUTPUT, 0, { ref: false });
      noteDying(lastOutput.then(() => context.died(`Its container exited with code ${StatusCode}.`)));
    }, context.died);
  return () => ended;
}

/** A definition holds one log consumer, so ours passes the output on to the one that the user gave it. */
function logOutput(definition: ContainerDefinition<StartedContainer>, { log }: ResourceContext): void {
  if (!ownConsumers.has(definition)) ownConsumers.set(definition, logConsumerOf(definition));
  definition.withLogConsumer((stream) => {
    forwardLines(stream, log);
    const own = ownConsumers.get(definition);
    if (own) own(stream.pipe(new PassThrough({ encoding: 'utf8' })).resume());
  });
}
