/** Masking a shorter part, such as the `1` of `{ id: 1 }`, would garble the whole report and hide nothing. */
const MIN_PART_LENGTH = 3;
const MAX_VALUES = 10_000;

/** The texts that give a secret value away: the value itself, or every text and number in it. */
export function secretPartsOf(secret: unknown): string[] {
  if (isScalar(secret)) return secret === '' ? [] : [String(secret)];
  const parts = new Set<string>();
  const values = new Set([secret]);
  for (const value of values) {
    if (isScalar(value)) parts.add(String(value));
    else if (typeof value === 'object' && value !== null && values.size < MAX_VALUES) {
      for (const inner of contentsOf(value)) values.add(inner);
    }
  }
  return [...parts].filter((part) => part.length >= MIN_PART_LENGTH);
}

function isScalar(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint';
}

function contentsOf(value: object): unknown[] {
  try {
    if (value instanceof Uint8Array) {
      return (['utf8', 'hex', 'base64'] as const).map((encoding) => Buffer.from(value).toString(encoding));
    }
    if (value instanceof Date) return [value.toISOString(), value.toISOString().slice(0, 10)];
    if (value instanceof RegExp) return [value.source];
    if (value instanceof URL) return [value.href, value.password];
    if (value instanceof Map || value instanceof Set || Array.isArray(value)) return [...value.values()];
    const text = typeof value.toString === 'function' ? String(value) : '[object ';
    return text.startsWith('[object ') ? Object.values(value) : [text, ...Object.values(value)];
  } catch {
    return [];
  }
}
