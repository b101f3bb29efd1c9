/** What every store promises. A new store adds a row: how to define it, and how to add, remove and list named things. */
import { config, expect, sharedRun, test } from '../support/project.js';
import { specFile, withResources } from './projects.js';

const STORES = {
  postgres: {
    define: `postgres({ keepStartup: true, migrations: ({ query }) => query("create table things (name text); insert into things values ('seeded')") })`,
    tools: `import pg from 'pg';
      const ask = async ({ url }, sql, ...values) => {
        const client = new pg.Client(url);
        await client.connect();
        return (await client.query(sql, values).finally(() => client.end())).rows;
      };
      export const addressOf = ({ url }) => url;
      export const add = (store, name) => ask(store, 'insert into things values ($1)', name);
      export const remove = (store, name) => ask(store, 'delete from things where name = $1', name);
      export const list = async (store) => (await ask(store, 'table things')).map(({ name }) => name).sort().join();`,
  },
  folder: {
    define: `folder({ seeds: (store) => add(store, 'seeded') })`,
    tools: `import { appendFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
      export const addressOf = ({ path }) => path;
      export const add = ({ path }, name) => appendFileSync(path + '/' + name, name);
      export const remove = ({ path }, name) => rmSync(path + '/' + name);
      export const list = ({ path }) => readdirSync(path).sort().map((name) => readFileSync(path + '/' + name, 'utf8')).join();`,
  },
};

const TOOLS = `import { add, addressOf, list, remove } from './tools';`;

for (const [name, { define, tools }] of Object.entries(STORES)) {
  test.describe(name, () => {
    const run = sharedRun(
      {
        ...withResources(
          `import { existsSync, rmSync } from 'node:fs';
          import { folder } from 'playwright-stages/services'; ${TOOLS}
          const store = ${define};
          const app = resource({ scope: 'slot', needs: { store }, start: ({ store }) => add(store, 'started'),
            check() { if (existsSync('sick')) { rmSync('sick'); throw new Error('it is sick'); } } });
          const tool = resource({ scope: 'file', needs: { store }, start: ({ store }) => add(store, 'tool') });
          export const resources = defineResources({ store, app, tool });`,
          `import { writeFileSync } from 'node:fs'; ${TOOLS}
          import { scenarios, stage } from 'playwright-stages';
          const look = async ({ store }, { title }) => { mark(title + ': ' + await list(store)); await add(store, title); };
          test('without the application', look);
          test('wrecks', async ({ store }) => { await remove(store, 'seeded'); await remove(store, 'started'); });
          test('after a wreck', look);
          test.describe.serial(() => {
            test.use({ journeyName: 'one' });
            test('journey 1', look);
            test('journey 2', look);
          });
          test('after a journey', look);
          test('with a tool', ({ tool }) => {});
          test('killed', async ({ store }) => { await add(store, 'killed'); process.kill(process.pid, 'SIGKILL'); });
          test('after a kill', look);
          scenarios(test, class Nothing extends stage() {})('fails', async ({ store }) => { await add(store, 'evidence'); writeFileSync('sick', ''); throw new Error('no'); });
          test('after a restart', look);`,
        ),
        'tools.ts': tools,
        'setup.spec.ts': specFile(`${TOOLS}
          test('adds', async ({ store }, { retry }) => { await add(store, 'try ' + retry); expect(retry).toBe(1); });
          test('removes', async ({ store }) => { await remove(store, 'seeded'); });`),
        'b.spec.ts': specFile(`${TOOLS}
          import { existsSync, writeFileSync } from 'node:fs';
          for (const round of [0, 1, 2, 3]) test('round ' + round, async ({ store }, { parallelIndex }) => {
            mark('set up: ' + await list(store));
            mark('address: ' + addressOf(store));
            await add(store, 'round');
            writeFileSync('slot-' + parallelIndex, '');
            await expect.poll(() => existsSync('slot-' + (1 - parallelIndex)), { timeout: 25000 }).toBe(true);
          });`),
        'playwright.config.ts': config({
          imports: `import { resources } from './resources';`,
          stages: 'resources',
          playwright: `workers: 2, projects: [{ name: 'plain', testMatch: 'a.spec.ts' },
            { name: 'setup', testMatch: 'setup.spec.ts', retries: 1, use: { seedsDatabase: true } },
            { name: 'later', testMatch: 'b.spec.ts', dependencies: ['setup'], fullyParallel: true }],`,
        }),
      },
      [],
      { STAGES_POSTGRES: undefined },
    );
    const seenBy = (title: string) => run.marks.flatMap((mark) => mark.split(`${title}: `)[1] ?? []);

    test("each scenario finds the seeds and what the application's start wrote, whatever came before", () => {
      for (const title of [
        'without the application',
        'after a wreck',
        'after a journey',
        'after a kill',
        'after a restart',
      ])
        expect(seenBy(title), `${title}\n${run.output}`).toEqual(['seeded,started']);
    });

    test('a journey keeps what it wrote', () => {
      expect(seenBy('journey 2')).toEqual(['journey 1,seeded,started']);
    });

    test('each slot has its own copy, with what the passing setup tests left', () => {
      expect(seenBy('set up')).toEqual(Array(4).fill('started,try 1'));
      expect(new Set(seenBy('address')).size).toBe(2);
    });

    test('what a start wrote and the reset erases is named', () => {
      expect(run.output.match(/Warning from.*/g)).toEqual([
        expect.stringMatching(/"store": The start of "tool" wrote to (things|tool)\. The reset erases that/),
      ]);
    });

    test('a failed scenario shows what it changed', () => {
      expect(run.project.read('stages-report/report.json')).toMatch(/"added":\s*1,[^}]*"after":\s*\[\s*"evidence"/);
    });
  });
}
