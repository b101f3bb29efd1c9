/** `withReuse()` asks for a container that stays after the run. testcontainers finds it again by a hash of its options. */
import { createHash } from 'node:crypto';
import { PassThrough } from 'node:stream';
import { filesAt, snapshotOf } from '../../resources/changes/snapshot.js';
import { inProject } from '../../resources/project-folder.js';
import type { Definition, ResourceContext } from '../../resources/resource.js';
import { forwardLines } from '../lines.js';
import type { ContainerDefinition, StartedContainer } from './definition.js';
import { connectToEngine, OWNER_LABEL, removeContainers } from './engine.js';
import { watchForEnd } from './start-container.js';

const ignore = (): void => undefined;
const digest = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('hex');

export function isReused(definition: ContainerDefinition<StartedContainer>): boolean {
  return Reflect.get(definition, 'reuse') === true && process.env.TESTCONTAINERS_REUSE_ENABLE !== 'false';
}

/** Each slot of each resource keeps one container, which a new definition or a change to a watched file replaces. */
export async function reuseContainer<Started extends StartedContainer>(
  definition: ContainerDefinition<Started>,
  watch: Definition['watch'] = [],
  context: ResourceContext,
): Promise<Started> {
  const owner = digest([inProject('.'), context.name, context.slot]);
  const label = `${OWNER_LABEL}=${owner}`;
  const files = digest([...snapshotOf([watch].flat().flatMap(filesAt).sort())]);
  // The labels of an earlier start are part of the hash too.
  const labels = (Reflect.get(definition, 'createOpts') as { Labels?: Record<string, string> } | undefined)?.Labels;
  delete labels?.['org.testcontainers.container-hash'];
  definition.withLabels({ [OWNER_LABEL]: owner, 'playwright-stages.files': files });

  const { dockerode } = (await connectToEngine()).container;
  const since = Math.floor(Date.now() / 1000);
  // A definition that has changed may need the old one's name or port.
  const started = await definition.start().catch(async (error: unknown) => {
    const earlier = await dockerode.listContainers({ all: true, filters: { label: [label] } });
    await removeContainers(label);
    if (!earlier.some(({ Created }) => Created < since) || context.signal.aborted) throw error;
    return reuseContainer(definition, watch, context);
  });
  await removeContainers(label, started.getId());

  const options = { follow: true, stdout: true, stderr: true, since, abortSignal: context.signal } as const;
  const output = new PassThrough();
  forwardLines(output, context.log);
  // Podman answers only once there is a line.
  const logs = dockerode.getContainer(started.getId()).logs(options);
  logs.then((stream) => dockerode.modem.demuxStream(stream.on('error', ignore), output, output), ignore);
  await watchForEnd(started.getId(), context);
  return started;
}
