// Users keep these formats. The samples were written once by the release that introduced them: never regenerate them.
import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from '../support/project.js';
import { reportOf, scenarioOf, textOf } from './support.js';

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');
const stored = (name: string) => read(`stored/version-1/${name}`);

test('a report.json of version 1 fits the schema and renders in every format', async ({ project }) => {
  const schema = JSON.parse(read('../../reports/model/report.schema.json'));
  expect(new Ajv().validate(schema, JSON.parse(stored('report.json')))).toBe(true);
  project.write({ 'stages-report/report.json': stored('report.json') });
  const { exitCode, output } = await project.cli(['report', '-f', 'text,html,markdown,summary,gherkin,cucumber']);
  expect(exitCode).toBe(0);
  expect(output).toContain('Warning: 1 of its attachments are not beside stages-report/report.json.');
  expect(textOf(project)).toBe(stored('scenarios.txt'));
});

test("a blob's records and a history of version 1 are still read", async ({ project }) => {
  await project
    .write({
      'stages-report/history.json': stored('history.json'),
      'orders.spec.ts': `import { test } from '@playwright/test';
        for (const { title, annotations, attachments, error } of ${stored('records.json')}) {
          test(title, { annotation: annotations }, async () => {
            for (const { name, ...content } of attachments) await test.info().attach(name, content);
            if (error) throw new Error(error + ' with the password sesame');
          });
        }`,
    })
    .run();
  expect(textOf(project)).toBe(stored('scenarios.txt'));
  const { run, trend, failureGroups, catalogue } = reportOf(project);
  expect([run.notices, trend.length, catalogue.length]).toEqual([undefined, 3, 5]);
  expect(failureGroups[0]!.message).toBe('Error: The order was lost with the password ***');
  expect(scenarioOf(project, 'the window').earlier).toEqual(['failed', 'failed']);
});
