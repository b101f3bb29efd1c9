/**
 * Takes the place of a fixture in a rehearsal, or of the result of a step that did not run. Every property and call
 * gives a stand-in, which prints as `<path>`. `onUse` hears the name of each property, and `()` for a call.
 */
export function standIn(path: string, onUse?: (name: string) => void): unknown {
  const print = (): string => `<${path}>`;
  const use = (name: string, result: string): unknown => (onUse?.(name), standIn(result, onUse));
  return new Proxy(() => undefined, {
    get(_target, key) {
      if (key === Symbol.toPrimitive || key === 'toString' || key === 'toJSON') return print;
      if (key === Symbol.iterator) return () => [][Symbol.iterator]();
      return typeof key === 'symbol' || key === 'then' ? undefined : use(key, `${path}.${key}`);
    },
    apply: () => use('()', path),
    getPrototypeOf: () => standInPrototype,
  });
}

const standInPrototype = {};

export function isStandIn(value: unknown): boolean {
  return typeof value === 'function' && Object.getPrototypeOf(value) === standInPrototype;
}
