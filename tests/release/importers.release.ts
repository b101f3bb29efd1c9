/** Other tools read our exports, and count what we count. */
import { pathToFileURL } from 'node:url';
import { randomProject } from '../reports/random-run.js';
import { expect, QUICK_START } from '../support/project.js';
import { test } from './consumer.js';

const TOOLS =
  'allure@3.18.0 multiple-cucumber-html-reporter@3.9.3 @cucumber/html-formatter@25.0.0 @cucumber/messages@35 ctrf@0.3.0';

const IMPORT = `
  import { createWriteStream, readFileSync } from 'node:fs';
  import { Readable } from 'node:stream';
  import { pipeline } from 'node:stream/promises';
  import { CucumberHtmlStream } from '@cucumber/html-formatter';
  import { validateStrict } from 'ctrf';
  import multiple from 'multiple-cucumber-html-reporter';
  const read = (name) => readFileSync('stages-report/' + name, 'utf8');
  validateStrict(JSON.parse(read('ctrf.json')));
  const envelopes = read('messages.ndjson').trim().split('\\n').map((line) => JSON.parse(line));
  await pipeline(Readable.from(envelopes), new CucumberHtmlStream(), createWriteStream('cucumber.html'));
  await multiple.generate({ jsonDir: 'stages-report/cucumber', reportPath: 'multiple', saveCollectedJSON: true });`;

test("Allure, multiple-cucumber-html-reporter, Cucumber's formatter and CTRF's validator", async ({
  installed: consumer,
  page,
}) => {
  await consumer.succeeds(`npm pkg set type=module && npm install ${TOOLS}`);
  consumer.write({ ...randomProject(14, 16), 'import.js': IMPORT });
  expect((await consumer.shell('npx playwright test', QUICK_START)).exitCode).toBe(1);
  await consumer.succeeds('node import.js && npx allure generate stages-report/cucumber --output allure');

  const { tests, passed, failed, skipped, pending, other } = consumer.json('stages-report/ctrf.json').results.summary;
  expect(tests).toBe(consumer.tests().length);
  expect(Math.min(passed, failed, skipped, pending + other)).toBeGreaterThan(0);

  const allure = consumer.json('allure/summary.json').stats;
  expect([allure.total, allure.passed, allure.failed + (allure.broken ?? 0)]).toEqual([tests, passed, failed]);
  const multiple = consumer.json('multiple/enriched-output.json').scenarios;
  expect(multiple).toMatchObject({ total: tests, passed, failed, skipped, pending: pending + other });
  await page.goto(pathToFileURL(consumer.path('cucumber.html')).href);
  await expect(page.locator('body')).toContainText(`(${passed} / ${tests}) passed`);
  await expect(page.locator('body')).toContainText(`skipped ${skipped}pending ${pending + other}failed ${failed}`);
});
