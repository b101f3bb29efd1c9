import type { TestCase } from '@playwright/test/reporter';

/**
 * The `tag` of the config that each test ran under, where a merge has several. A config's tags come before a test's
 * own, so a test that happens to carry another environment's tag stays in its own.
 */
export function environmentsOf(tests: TestCase[], configs: string[][]): Map<TestCase, string> {
  const found = new Map<TestCase, string>();
  for (const test of configs.length > 0 ? tests : []) {
    const { tags } = test;
    const start = ([first = '']: string[]): number => tags.indexOf(first);
    const [own] = configs
      .filter((config) => config.every((tag, at) => start(config) >= 0 && tags[start(config) + at] === tag))
      .sort((a, b) => start(a) - start(b) || b.length - a.length);
    if (own) found.set(test, own.join(' '));
  }
  return new Set(tests.map((test) => found.get(test))).size > 1 ? found : new Map();
}
