import type { TestCase } from '@playwright/test/reporter';

/**
 * The `tag` of the config that a test ran under. A config's tags come before a test's own, so a test that happens to
 * carry another environment's tag stays in its own.
 */
export function environmentOf({ tags }: TestCase, configs: string[][]): string | undefined {
  const start = ([first = '']: string[]): number => tags.indexOf(first);
  const [own] = configs
    .filter((config) => config.every((tag, at) => start(config) >= 0 && tags[start(config) + at] === tag))
    .sort((a, b) => start(a) - start(b) || b.length - a.length);
  return own?.join(' ');
}

/** Each test's environment, where a merge has several. */
export function environmentsOf(tests: TestCase[], configs: string[][]): Map<TestCase, string | undefined> {
  const found = new Map(configs.length > 0 ? tests.map((test) => [test, environmentOf(test, configs)]) : []);
  return new Set(found.values()).size > 1 ? found : new Map();
}
