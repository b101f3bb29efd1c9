import { withResources } from '../resources/projects.js';
import { expect, test } from '../support/project.js';

test("the late row of a known issue's step does not reach the next scenario", async ({ project }) => {
  project.write(
    withResources(
      `export const resources = defineResources({ db: postgres({ migrations: ({ query }) => query('create table notes (text text)') }) });`,
      `
      import { about, fixture, scenarios, stage, step } from 'playwright-stages';
      const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
      const scenario = scenarios(test, class extends stage({ db: fixture() }) {
        @step({ timeout: 50 }) async it_is_slow() { for (;;) await sleep(100).then(() => this.db.query("insert into notes values ('late')")); }
        async there_is_no_note() { await sleep(500); expect((await this.db.query('table notes')).rows).toEqual([]); }
      });
      scenario('slow', about({ knownIssue: { link: 'x', error: /exceeded its timeout/ } }), ({ when }) => when.it_is_slow());
      scenario('next', ({ then }) => then.there_is_no_note());`,
    ),
  );
  const { exitCode, output } = await project.run([], { STAGES_POSTGRES: undefined });
  expect(output).toContain('2 scenarios: 1 known issue, 1 passed');
  expect(exitCode).toBe(0);
});
