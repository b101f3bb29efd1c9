import { expectPassed, withResources, attachmentsOf } from '../resources/projects.js';
import { expect, sharedRun, test } from '../support/project.js';
import { seededState } from './seeded-state.js';

const embedded = { STAGES_POSTGRES: undefined };

test.describe('the embedded provider', () => {
  const run = sharedRun(seededState, [], embedded);

  test('each scenario finds the seeded rows and sequences, while the application keeps its connection', () => {
    for (const round of ['first', 'second', 'third']) expectPassed(run.project, `${round} round`);
  });

  test('a transaction that a scenario left open never reaches the next', () => {
    expectPassed(run.project, 'the open transaction cannot commit later');
  });

  test('a seeded table that a scenario drops comes back', () => {
    expectPassed(run.project, 'the dropped table is back');
  });

  test('seeds run once, and a slot keeps its database when its worker is replaced', () => {
    expect(run.marks.filter((mark) => mark === 'seeding')).toHaveLength(1);
    expect(new Set(run.marks.filter((mark) => mark.startsWith('database '))).size).toBe(1);
    expect(run.exitCode).toBe(0);
  });

  test('query gives rows, and its error points at the scenario and comes with what the server logged', () => {
    expectPassed(run.project, 'query');
    expect(run.project.test('a failed query').errors[0]).toContain(`await db.query('select * from nowhere')`);
    expect(run.project.test('a failed query').errors[0]).not.toContain('node_modules');
    expect(attachmentsOf(run.project, 'a failed query')['log of db']).toContain('relation "nowhere" does not exist');
  });
});

test.describe('mistakes and accidents', () => {
  const run = sharedRun(
    {
      ...withResources(
        `
        const shared = postgres({ shared: true, migrations: ({ query }) => query('create table notes (text text)') });
        export const resources = defineResources({
          broken: postgres({ migrations: 'broken.sql' }),
          missing: postgres({ seeds: 'nowhere' }),
          plain: postgres(),
          shared,
          runWide: resource({ needs: { shared }, start: ({ shared }) => shared.url }),
        });`,
        `
        test('shared', async ({ shared, runWide }) => {
          expect(runWide).toBe(shared.url);
          await shared.query("insert into notes values ('stays')");
        });
        test('shared again', async ({ shared }) => expect((await shared.query('table notes')).rowCount).toBe(1));
        test('broken', ({ broken }) => {});
        test('missing', ({ missing }) => {});
        test('hangs', async ({ plain }) => { test.setTimeout(1000); await plain.query('select pg_sleep(600)'); });
        test('killed', async ({ plain }) => {
          const { rows } = await plain.query("select pg_read_file('postmaster.pid') as file");
          process.kill(parseInt(rows[0].file), 'SIGQUIT');
          for (;;) await plain.query('select pg_sleep(1)');
        });
        test('after the kill', ({ plain }) => plain.query('select'));`,
      ),
      'broken.sql': 'create table a (id int);\n-- 📚\ncreate tabel b ();',
    },
    [],
    embedded,
  );

  test('a shared database is the same for a run resource and for every scenario', () => {
    expectPassed(run.project, 'shared');
    expectPassed(run.project, 'shared again');
  });

  test('a broken migration is named with its line', () => {
    expect(run.project.test('broken').errors[0]).toContain(
      'The resource "broken" failed to start: broken.sql:3: syntax error at or near "tabel"',
    );
  });

  test('a query that outlives its scenario does not hold up the stop', () => {
    expect(run.project.test('hangs').errors[0]).toContain('Test timeout of 1000ms exceeded');
    expect(run.output).not.toContain('failed to stop');
  });

  test('a wrong path is named', () => {
    expect(run.project.test('missing').errors[0]).toContain(
      `Its seeds were not found at ${run.project.path('nowhere')}`,
    );
  });

  test('a server that dies is named as the cause, and the next scenario gets a new one', () => {
    expectPassed(run.project, 'after the kill');
    expect(run.project.test('killed').errors[0]).toContain('received immediate shutdown request');
    expect(run.exitCode).toBe(1);
  });
});
