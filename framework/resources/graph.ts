import { inspect } from 'node:util';
import { definitionOf, type Definition, type Resource, type ResourceNeeds, type Scope } from './resource.js';

/** A resource with its name and its checked needs. `resource` is its identity. */
export interface ResourceNode {
  name: string;
  scope: Scope;
  resource: Resource;
  definition: Definition;
  needs: Record<string, ResourceNode>;
}

/** The listed resources by key. */
export type Graph = Record<string, ResourceNode>;

const LIFESPAN: Record<Scope, number> = { file: 0, worker: 1, slot: 2, run: 3 };

/** Whether it lives outside the workers. */
export function isHosted({ scope }: ResourceNode): boolean {
  return scope === 'run' || scope === 'slot';
}

/** Names every resource that `listed` reaches, and refuses needs that cannot be met. */
export function buildGraph(listed: ResourceNeeds): Graph {
  const nodes = new Map<Resource, ResourceNode>();
  const taken = new Set(Object.keys(listed));

  function nameOf(resource: Resource, key: string, dependant?: ResourceNode): string {
    const listedAs = Object.keys(listed).find((name) => listed[name] === resource);
    const name = listedAs ?? (taken.has(key) ? `${dependant?.name}.${key}` : key);
    taken.add(name);
    return name;
  }

  function visit(resource: Resource, key: string, path: ResourceNode[]): ResourceNode {
    const dependant = path.at(-1);
    const definition = definitionOf(resource);
    if (!definition) throw notAResource(resource, key, dependant);
    let node = nodes.get(resource);
    if (node && path.includes(node)) throw cycle([...path.slice(path.indexOf(node)), node]);
    if (!node) {
      node = { name: nameOf(resource, key, dependant), scope: resource.scope, resource, definition, needs: {} };
      nodes.set(resource, node);
      for (const [needKey, need] of Object.entries(definition.needs ?? {})) {
        node.needs[needKey] = visit(need, needKey, [...path, node]);
      }
    }
    if (dependant) checkScopes(dependant, node);
    return node;
  }

  return Object.fromEntries(Object.entries(listed).map(([key, resource]) => [key, visit(resource, key, [])]));
}

/** The nodes and all that they need, each after its needs. */
export function withNeeds(nodes: Iterable<ResourceNode>): ResourceNode[] {
  const found = new Map<Resource, ResourceNode>();
  const visit = (node: ResourceNode): void => {
    if (found.has(node.resource)) return;
    Object.values(node.needs).forEach(visit);
    found.set(node.resource, node);
  };
  for (const node of nodes) visit(node);
  return [...found.values()];
}

/** All that a node needs, directly or through others. */
export function needsOf(node: ResourceNode): ResourceNode[] {
  return withNeeds(Object.values(node.needs));
}

function checkScopes(dependant: ResourceNode, need: ResourceNode): void {
  const pair = `The resource "${dependant.name}" has scope '${dependant.scope}' and needs "${need.name}"`;
  if (LIFESPAN[dependant.scope] > LIFESPAN[need.scope]) {
    throw new Error(
      `${pair}, which has scope '${need.scope}' and would stop before it.\n` +
        `Give "${dependant.name}" scope: '${need.scope}', or give "${need.name}" scope: '${dependant.scope}'.`,
    );
  }
  const { store } = need.definition;
  if (store && dependant.scope === 'run') {
    throw new Error(
      `${pair}, which is different in each worker.\n` +
        `Give "${dependant.name}" scope: 'slot', or ${store.forWholeRun}.`,
    );
  }
}

function cycle(path: ResourceNode[]): Error {
  return new Error(
    `These resources need each other in a cycle, so none can start first: ${path.map(({ name }) => name).join(' -> ')}.\n` +
      'Remove one of these needs, or move what they share into a resource of its own.',
  );
}

function notAResource(value: unknown, key: string, dependant?: ResourceNode): Error {
  const place = dependant ? `The need "${key}" of the resource "${dependant.name}"` : `"${key}" in defineResources`;
  const advice =
    value === undefined
      ? 'Define it before it is used, and check that two files do not import each other in a cycle.'
      : typeof value === 'function'
        ? 'Call the function, and pass what it returns.'
        : 'Make it with resource({ start }).';
  return new TypeError(`${place} is not a resource: it is ${inspect(value, { depth: 0 })}.\n${advice}`);
}
