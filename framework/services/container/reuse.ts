/** `withReuse()` asks for a container that stays after the run. testcontainers finds it again by a hash of its options. */
import { createHash, randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { filesAt, snapshotOf } from '../../resources/up/changes/snapshot.js';
import { inProject } from '../../resources/project-folder.js';
import type { Definition, ResourceContext } from '../../resources/resource.js';
import { forwardLines } from '../lines.js';
import type { ContainerDefinition, StartedContainer } from './definition.js';
import { connectToEngine, OWNER_LABEL, removeContainers } from './engine.js';
import { watchForEnd } from './start-container.js';
import { asksForReuse, forgetHash, unhashedOptionsOf } from './unpublished.js';

const ignore = (): void => undefined;
const digest = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('hex');

export function isReused(definition: ContainerDefinition<StartedContainer>): boolean {
  return asksForReuse(definition) && process.env.TESTCONTAINERS_REUSE_ENABLE !== 'false';
}

/** testcontainers' own hash leaves out ports, mounts, networks and all that is copied in. */
function inputsOf(definition: object, watched: (string | URL)[]): string {
  const { host, extraHosts, network, copied, contents } = unhashedOptionsOf(definition);
  const files = [...watched, ...copied.map(({ source }) => resolve(String(source)))].flatMap(filesAt).sort();
  // A stream can be read only once, so it counts as changed.
  const values = contents.map((each) =>
    Object.values(each).map((value) => (value instanceof Readable ? randomUUID() : value)),
  );
  return digest([host, extraHosts, network, copied, values, [...snapshotOf(files)]]);
}

/** Each slot of each resource keeps one container, which a new definition or a change to a watched file replaces. */
export async function reuseContainer<Started extends StartedContainer>(
  definition: ContainerDefinition<Started>,
  watch: Definition['watch'] = [],
  context: ResourceContext,
): Promise<Started> {
  const owner = digest([inProject('.'), context.name, context.slot]);
  const label = `${OWNER_LABEL}=${owner}`;
  forgetHash(definition);
  definition.withLabels({ [OWNER_LABEL]: owner, 'playwright-stages.inputs': inputsOf(definition, [watch].flat()) });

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
