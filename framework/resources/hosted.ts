import type { ResourceNode } from './graph.js';

const HOSTED = Symbol.for('playwright-stages.hosted');
const shared = globalThis as { [HOSTED]?: ResourceNode[] };

/** The runner and every worker load the config, so each of them learns here what `withStages` was given. */
export function setHosted(nodes: ResourceNode[]): void {
  shared[HOSTED] = nodes;
}

export function hosted(): ResourceNode[] {
  return shared[HOSTED] ?? [];
}
