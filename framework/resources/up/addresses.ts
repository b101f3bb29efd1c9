/** What `up` prints of its resources: where they are, and what it watches. */
import { relative } from 'node:path';
import { isHosted, type ResourceNode } from '../graph.js';
import type { Opened } from '../host/stack.js';
import { inProject } from '../project-folder.js';
import { listed } from '../stores/warnings.js';

type Row = [label: string, text: string];

/** Where a person finds the service, if its handle tells. The password of a server elsewhere is not ours to show. */
function addressIn(handle: unknown): string | undefined {
  const { url = handle, host, port, path } = (handle ?? {}) as Record<string, unknown>;
  if (typeof url !== 'string' || !/^[\w+]+:\/\//.test(url) || !URL.canParse(url)) {
    if (typeof port === 'number' && port) return `${typeof host === 'string' ? host : 'localhost'}:${port}`;
    return typeof path === 'string' ? path : undefined;
  }
  const parsed = new URL(url);
  if (!parsed.password || ['127.0.0.1', 'localhost', '[::1]'].includes(parsed.hostname)) return url;
  parsed.password = '***';
  return parsed.href;
}

export function labelOf({ name }: Pick<ResourceNode, 'name'>, slot: number | undefined): string {
  return slot === undefined ? name : `${name}[${slot}]`;
}

function table(rows: Row[]): string[] {
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`);
}

/** A line for each resource that runs, and for each that only a run starts. */
export async function addressTable(nodes: ResourceNode[], opened: Opened[]): Promise<string[]> {
  const rowOf = async ({ node, slot, hooks, value }: Opened): Promise<Row> => [
    labelOf(node, slot),
    (await hooks.address?.()) ?? addressIn(await value) ?? 'running',
  ];
  const rows = nodes.flatMap((node): (Row | Promise<Row>)[] => {
    if (!isHosted(node)) return [[node.name, `started by each run, as its scope is '${node.scope}'`]];
    const isPerSlot = node.scope === 'slot' || Boolean(node.definition.store);
    return opened.filter((each) => each.node === node && isPerSlot === (each.slot !== undefined)).map(rowOf);
  });
  return table(await Promise.all(rows));
}

/** @param watched The paths and globs whose change starts a thing again, by that thing's name. */
export function watchTable(watched: { name: string; paths: (string | URL)[] }[]): string[] {
  const shown = (path: string | URL): string => relative(inProject('.'), inProject(path)).replaceAll('\\', '/') || '.';
  const rows = watched.flatMap(({ name, paths }): Row[] => {
    const all = [...new Set(paths.map(shown))];
    const outermost = all.filter(
      (path) => !all.some((other) => path.startsWith(`${other}/`) && !other.startsWith('..')),
    );
    return outermost.length ? [[name, listed(outermost, 8)]] : [];
  });
  return table(rows);
}
