// What the engine and the reports cost: scenarios of six steps with no browser, on two workers.

import { join, resolve } from 'node:path';
import { alternate, printRatio, rounds, type Sample, timeNode } from './measure.js';
import { installPeers, PEERS_FOLDER } from './peers.js';
import { PLAYWRIGHT_CLI, workspace } from './workspace.js';

const SIZE = Number(process.env.BENCH_SIZE ?? 1000);
const PER_FILE = 50;
const SETTINGS = `fullyParallel: true, workers: 2, reporter: 'dot'`;

/** The one scenario that every contender runs: keyword, sentence, code, and the argument for scenario `n`. */
const STEPS: [keyword: string, sentence: string, code: string, argument: (n: number) => number][] = [
  ['Given', 'a balance of $', 'state.balance = value', (n) => n + 100],
  ['And', 'a fee of $', 'state.fee = value', () => 1],
  ['When', 'the customer pays in $', 'state.balance += value', () => 20],
  ['And', 'the customer takes out $', 'state.balance -= value + state.fee', () => 50],
  ['Then', 'the balance is $', 'expect(state.balance).toBe(value)', (n) => n + 69],
  ['And', 'the fee is $', 'expect(state.fee).toBe(value)', () => 1],
];

const nameOf = (sentence: string): string => sentence.replaceAll(' ', '_');
const lines = (line: (step: (typeof STEPS)[number], index: number) => string): string => STEPS.map(line).join('\n');

function suite(size: number, name: string, head: string, scenario: (n: number) => string): Record<string, string> {
  const file = (index: number): [string, string] => [
    name.replace('#', String(index)),
    [head, ...Array.from({ length: PER_FILE }, (_, at) => scenario(index * PER_FILE + at))].join('\n\n'),
  ];
  return Object.fromEntries(Array.from({ length: size / PER_FILE }, (_, index) => file(index)));
}

const playwright = (cwd: string, size: number): Promise<Sample> =>
  timeNode([PLAYWRIGHT_CLI, 'test'], { cwd, prints: new RegExp(`\\b${size} passed`) });

function ours(size: number): () => Promise<Sample> {
  const methods = (from: number): string =>
    STEPS.slice(from, from + 2)
      .map(([, sentence, code]) => `${nameOf(sentence)}(value: number) { ${code.replaceAll('state.', 'this.')}; }`)
      .join('\n');
  const calls = (n: number): string =>
    lines(
      ([keyword, sentence, , argument]) =>
        `${keyword === 'And' ? '.and' : `;await ${keyword.toLowerCase()}`}.${nameOf(sentence)}(${argument(n)})`,
    );
  const cwd = workspace(`steps-ours-${size}`, {
    'playwright.config.ts': `import { withStages } from 'playwright-stages'; export default withStages({ ${SETTINGS} });`,
    'stages.ts': `import { expect, test } from '@playwright/test';
      import { expected, provided, scenarios, stage } from 'playwright-stages';
      class Given extends stage({ balance: provided<number>(), fee: provided<number>() }) { ${methods(0)} }
      class When extends stage({ balance: provided<number>(), fee: expected<number>() }) { ${methods(2)} }
      class Then extends stage({ balance: expected<number>(), fee: expected<number>() }) { ${methods(4)} }
      export const scenario = scenarios(test, { given: Given, when: When, then: Then });`,
    ...suite(
      size,
      '#.spec.ts',
      `import { scenario } from './stages';`,
      (n) => `scenario('account ${n}', async ({ given, when, then }) => {\n${calls(n)}\n});`,
    ),
  });
  return () => playwright(cwd, size);
}

function handWritten(): () => Promise<Sample> {
  const calls = (n: number): string =>
    lines(
      ([keyword, sentence, , argument]) =>
        `await test.step('${keyword} ${sentence.replace('$', String(argument(n)))}', () => steps.${nameOf(sentence)}(state, ${argument(n)}));`,
    );
  const cwd = workspace('steps-plain', {
    'playwright.config.ts': `export default { ${SETTINGS} };`,
    'steps.ts': `import { expect } from '@playwright/test';\n${lines(([, sentence, code]) => `export function ${nameOf(sentence)}(state, value: number) { ${code}; }`)}`,
    ...suite(
      SIZE,
      '#.spec.ts',
      `import { test } from '@playwright/test'; import * as steps from './steps';`,
      (n) => `test('account ${n}', async () => {\nconst state = {};\n${calls(n)}\n});`,
    ),
  });
  return () => playwright(cwd, SIZE);
}

const features = (): Record<string, string> =>
  suite(
    SIZE,
    'features/#.feature',
    'Feature: Accounts',
    (n) =>
      `Scenario: account ${n}\n${lines(([keyword, sentence, , argument]) => `  ${keyword} ${sentence.replace('$', String(argument(n)))}`)}`,
  );
const definitions = (parameters: string, start = ''): string =>
  lines(
    ([, sentence, code], index) =>
      `${['Given', 'When', 'Then'][index >> 1]}('${sentence.replace('$', '{int}')}', function (${parameters}) { ${start}${code}; });`,
  );

function playwrightBdd(): () => Promise<Sample> {
  const cwd = workspace('peers/playwright-bdd', {
    'playwright.config.ts': `import { defineBddConfig } from 'playwright-bdd';
      export default { testDir: defineBddConfig({ features: 'features/*.feature', steps: 'steps.ts' }), ${SETTINGS} };`,
    'steps.ts': `import { expect } from '@playwright/test';
      import { createBdd, test as base } from 'playwright-bdd';
      export const test = base.extend({ state: ({}, use) => use({}) });
      const { Given, When, Then } = createBdd(test);
      ${definitions('{ state }, value: number')}`,
    ...features(),
  });
  return async () => {
    const generation = await timeNode([join(PEERS_FOLDER, 'node_modules/.bin/bddgen')], { cwd, prints: /^/ });
    const run = await playwright(cwd, SIZE);
    return { ms: generation.ms + run.ms, mb: Math.max(generation.mb ?? 0, run.mb ?? 0) };
  };
}

function cucumberJs(): () => Promise<Sample> {
  const cwd = workspace('peers/cucumber', {
    'features/steps.js': `import { Given, When, Then } from '@cucumber/cucumber';
      import { expect } from '@playwright/test';
      ${definitions('value', 'const state = this; ')}`,
    ...features(),
  });
  const args = [join(PEERS_FOLDER, 'node_modules/.bin/cucumber-js'), '--parallel', '2', '--format', 'progress'];
  return () => timeNode(args, { cwd, prints: new RegExp(`\\(${SIZE} passed\\)`) });
}

installPeers();
const contenders = {
  'playwright-stages': ours(SIZE),
  'hand-written test.step': handWritten(),
  'playwright-bdd': playwrightBdd(),
  'cucumber-js': cucumberJs(),
};
// Fills Playwright's cache of compiled files, as the second run of any day finds it.
for (const run of Object.values(contenders)) await run();
const result = await alternate(`${SIZE} scenarios of 6 steps`, rounds(5), contenders);
const oursOver = (other: keyof typeof result): number => result['playwright-stages'].ms / result[other].ms;
printRatio('our time over hand-written steps', oursOver('hand-written test.step'), { atMost: 1.1 });
printRatio('our time over playwright-bdd', oursOver('playwright-bdd'), { atMost: 0.75 });
printRatio('our time over cucumber-js', oursOver('cucumber-js'));

const sizes = { small: contenders['playwright-stages'], large: ours(SIZE * 10) };
await timeNode([PLAYWRIGHT_CLI, 'test', '--list'], {
  cwd: resolve(`.cache/bench/steps-ours-${SIZE * 10}`),
  prints: /Total/,
});
const growth = await alternate(
  `playwright-stages at ${SIZE} (small) and ${SIZE * 10} (large) scenarios`,
  rounds(3),
  sizes,
);
printRatio('large over small', growth.large.ms / growth.small.ms, { atMost: 11 });
