/**
 * Makes Playwright set up the named fixtures for `fn`. It learns what a function needs by reading the first
 * parameter from `fn.toString()`, so an own `toString` can declare needs that are known only at run time.
 */
export function needing<F extends (...args: never[]) => unknown>(names: Iterable<string>, fn: F): F {
  const source = `async ({ ${[...new Set(names)].join(', ')} }) => {}`;
  return Object.defineProperty(fn, 'toString', { value: () => source });
}
