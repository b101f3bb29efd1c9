import type { LoadedCode } from './up/changes/loaded-code.js';
import type { ResourceNode } from './graph.js';

interface Hosted {
  /** The runner and every worker load the config, so each of them learns here what `withStages` was given. */
  nodes: ResourceNode[];
  /** In the runner, it changes between the runs of UI mode and watch mode. */
  run: number;
  /** What the runner of such a session has loaded. */
  code?: LoadedCode;
  failFastAfter?: number;
}

const HOSTED = Symbol.for('playwright-stages.hosted');

export const hosted: Hosted = ((globalThis as { [HOSTED]?: Hosted })[HOSTED] ??= { nodes: [], run: 0 });
