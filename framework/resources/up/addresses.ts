import { isHosted, type ResourceNode } from '../graph.js';

/** Where a person finds the service, if its handle tells. The password of a server elsewhere is not ours to show. */
function addressIn(handle: unknown): string {
  const { url = handle, host, port } = (handle ?? {}) as Record<string, unknown>;
  if (typeof url !== 'string' || !/^[\w+]+:\/\//.test(url) || !URL.canParse(url)) {
    return typeof port === 'number' && port ? `${typeof host === 'string' ? host : 'localhost'}:${port}` : 'running';
  }
  const parsed = new URL(url);
  if (!parsed.password || ['127.0.0.1', 'localhost', '[::1]'].includes(parsed.hostname)) return url;
  parsed.password = '***';
  return parsed.href;
}

export function labelOf({ name }: Pick<ResourceNode, 'name'>, slot: number | undefined): string {
  return slot === undefined ? name : `${name}[${slot}]`;
}

/** A line for each resource. `handles` has those of each slot, by name. */
export function addressTable(nodes: ResourceNode[], handles: Map<string, unknown>[]): string[] {
  const rows = nodes.flatMap((node): [string, string][] => {
    if (!isHosted(node)) return [[node.name, `started by each run, as its scope is '${node.scope}'`]];
    if (node.scope === 'run' && !node.definition.store) return [[node.name, addressIn(handles[0]?.get(node.name))]];
    return handles.map((inSlot, slot) => [labelOf(node, slot), addressIn(inSlot.get(node.name))]);
  });
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, address]) => `  ${label.padEnd(width)}  ${address}`);
}
