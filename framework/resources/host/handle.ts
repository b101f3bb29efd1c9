import { deserialize, serialize } from 'node:v8';
import type { ResourceNode } from '../graph.js';

/** Encodes the handle of a `run` or `slot` resource for the workers. It refuses what would arrive broken. */
export function packHandle({ name, scope }: ResourceNode, handle: unknown): string {
  const problem = findLive(handle, 'handle', new Set());
  if (problem) {
    throw new Error(
      `The resource "${name}" has scope '${scope}', so what its start returns is copied to each worker, but ${problem}.\n` +
        `Return plain data, such as a port or a URL, and open the live object in connect(handle). ` +
        `Or give "${name}" scope: 'worker'.`,
    );
  }
  return serialize(handle).toString('base64');
}

export function unpackHandle(packed: string): unknown {
  return deserialize(Buffer.from(packed, 'base64'));
}

const COPIED_WHOLE: unknown[] = [Date.prototype, RegExp.prototype, Buffer.prototype, Uint8Array.prototype];
const COPIED_BY_FIELD: unknown[] = [Object.prototype, Array.prototype, null];

function findLive(value: unknown, path: string, seen: Set<unknown>): string | undefined {
  if (typeof value === 'function' || typeof value === 'symbol') return `${path} is a ${typeof value}`;
  if (typeof value !== 'object' || value === null || seen.has(value)) return undefined;
  seen.add(value);
  const prototype: unknown = Object.getPrototypeOf(value);
  if (COPIED_WHOLE.includes(prototype)) return undefined;
  const isCollection = prototype === Map.prototype || prototype === Set.prototype;
  if (!isCollection && !COPIED_BY_FIELD.includes(prototype)) {
    return `${path} is an instance of ${value.constructor?.name || 'a class'}`;
  }
  for (const [key, part] of Object.entries(isCollection ? [...(value as Iterable<unknown>)] : value)) {
    const problem = findLive(part, /^\d+$/.test(key) ? `${path}[${key}]` : `${path}.${key}`, seen);
    if (problem) return problem;
  }
  return undefined;
}
