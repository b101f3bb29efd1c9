import { mkdirSync, readdirSync, renameSync } from 'node:fs';
import type { Report, Scenario } from '../../reports/model/report-types.js';
import { type Env, expect, type Project } from '../support/project.js';

/** One stage for every report test, so that each spec file holds only its scenarios. */
export const STAGES = {
  'stages.ts': `
    import { test, expect } from '@playwright/test';
    import { attach, format, scenarios, stage, step } from 'playwright-stages';
    export * from 'playwright-stages';
    export { test, expect };

    export class Shop extends stage() {
      a_book_with_id(id) {}
      official_release_in_$_days(days) {}
      a_premium_customer() {}
      a_book_released_in_$_days(days) {}
      the_customer_orders_the_book() { if (process.env.BROKEN) throw new Error('The shop is closed'); }
      the_order_is(outcome) { expect(outcome).not.toBe('lost'); }
      the_library_contains_book(id) { expect(id).toBeDefined(); }
      all_is_well() { expect(1).toBe(1); }
      nothing_is_checked() {}
      it_breaks(message) { throw new Error(message); }
      $_equals_$(actual, expected) { expect(actual).toEqual(expected); }
      a_number(value) {}
      another_number(value) {}
      nobody_calls_this(first, second) {}
      async the_step_does(work) { await work(); }
      @step({ format: [format.quoted] })
      a_title(title) {}
      @step({ format: [format.not] })
      the_door_is_$_open(open) {}
      @step({ format: [format.secret] })
      the_password(password) {}
      @step({ format: [format.table()] })
      the_prices_of_the_coffees_are(prices) {}
      @step({ format: [format.table({ header: 'vertical' })] })
      the_customer_is(customer) {}
      @step({ hidden: true })
      the_cache_is_cleared(fails = false) { if (fails) throw new Error('No cache'); }
      @step({ pending: 'No gift cards yet' })
      a_gift_card() {}
      @step({ nested: true })
      async a_basket_of_$_books(count) {
        await this.a_number(count);
        if (count > 99) await this.it_breaks('Too many');
        await this.a_premium_customer();
      }
    }
    export const scenario = scenarios(test, { given: Shop, when: Shop, then: Shop, introWords: ['however'] });`,
};

/** A spec file whose first line of scenarios is line 2. */
export function spec(source: string) {
  const names = 'about, attach, cases, expect, format, scenario, scenarios, section, Shop, stage, step, tag, test';
  return `import * as all from './stages.js'; const { ${names} } = all;${source}`;
}

export const textOf = (project: Project) => project.read('stages-report/scenarios.txt');
export const reportOf = (project: Project): Report => project.json('stages-report/report.json');

export function scenarioOf(project: Project, title: string): Scenario {
  const found = reportOf(project).scenarios.find((scenario) => scenario.title === title);
  if (!found) throw new Error(`The report has no scenario "${title}".`);
  return found;
}

export const executionOf = (project: Project, title: string) => scenarioOf(project, title).cases[0]!.executions[0]!;

/** The part of scenarios.txt from a title to the next title or heading, between line breaks for easy literals. */
export function printed(project: Project, title: string) {
  const found = textOf(project)
    .split(/\n\n(?= ?\S)/)
    .find((part) => part.startsWith(` ${title}`));
  if (!found) throw new Error(`scenarios.txt has no scenario "${title}":\n${textOf(project)}`);
  return `\n${found.trimEnd()}\n`;
}

export async function runIntoBlobs(project: Project, args: string[], env?: Env) {
  const finished = await project.run(args, env);
  mkdirSync(project.path('blobs'), { recursive: true });
  for (const blob of readdirSync(project.path('blob-report')))
    renameSync(project.path(`blob-report/${blob}`), project.path(`blobs/${blob}`));
  return finished;
}

export const merge = (project: Project) =>
  project.startPlaywright(['merge-reports', '--reporter', 'playwright-stages/reporter', 'blobs']).finished;

/** Gives the address at which `show` serves the folder, until the project is disposed of. */
export async function serveReport(project: Project, folder: string) {
  const server = project.startCli(['show', folder]);
  await expect.poll(server.output, { timeout: 60_000 }).toContain('Ctrl-C');
  return /http:\/\/127\.0\.0\.1:\d+\//.exec(server.output())![0];
}
