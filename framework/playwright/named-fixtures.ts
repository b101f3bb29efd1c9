import type { TestInfo } from '@playwright/test';

/**
 * The fixtures that the test's own function names. Playwright reads them from the function's text in the same way,
 * and has no API that tells them. What these fixtures and the hooks need in turn is not included.
 */
export function fixturesNamedBy(testInfo: TestInfo): string[] {
  const source = testInfo.fn.toString().replace(/\/\*[^]*?\*\/|\/\/.*/g, '');
  const pattern = /^[^(]*\(\s*\{([^)]*)\}/.exec(source)?.[1] ?? '';
  let flat = pattern;
  for (let before = ''; before !== flat;) [before, flat] = [flat, flat.replace(/\{[^{}]*\}|\[[^[\]]*\]/g, '')];
  return flat.split(',').flatMap((property) => /^\s*([^\s:=}]+)/.exec(property)?.[1] ?? []);
}
