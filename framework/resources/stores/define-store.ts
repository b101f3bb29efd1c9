import { ownResource, type OwnContext, type OwnDefinition } from '../hooks.js';
import type { CopyContext, Resource } from '../resource.js';
import type { Store, StoreTraits } from './store.js';

type Common = Pick<OwnDefinition<unknown, unknown, never, 'run'>, 'timeout' | 'watch' | 'inputs'>;

interface StoreDefinition<Source, Copy, Client> extends StoreTraits, Common {
  /** Makes what all copies come from, once for the run. */
  start(context: OwnContext): Source | Promise<Source>;
  /** Makes one slot's copy. `handle` is plain data, for that slot's resources and for `connect`. */
  copy(source: Source, context: OwnContext & CopyContext): Promise<{ handle: Copy; store: Store }>;
  connect(copy: Copy, context: OwnContext): Client;
}

/** Makes the resource of a store. */
export function defineStore<Source, Copy, Client>(
  definition: StoreDefinition<Source, Copy, Client>,
): Resource<unknown, Client, 'run', Copy> {
  const { noun, startup, forWholeRun, start, copy, connect, ...common } = definition;
  return ownResource({
    ...common,
    joinsScenarios: true,
    outlivesCrash: true,
    store: { noun, startup, forWholeRun, copy },
    start: (_needs, context): unknown => start(context),
    connect: (handle, context) => connect(handle as Copy, context),
  }) as Resource<unknown, Client, 'run', Copy>;
}
