import { cpSync } from 'node:fs';
import { join } from 'node:path';
import type { Entry, Report, Step } from '../../reports/model/report-types.js';
import { test as base } from '../resources/projects.js';
import { ROOT } from '../support/paths.js';
import { expect, type Project } from '../support/project.js';

/** The project is a copy of the bookshop, with its stages, scenarios and config. */
export const test = base.extend({
  project: ({ project }, use) => {
    for (const name of ['fixtures', 'stages', 'scenarios', 'tools/setup', 'playwright.config.ts']) {
      cpSync(join(ROOT, name), project.path(name), { recursive: true });
    }
    return use(project);
  },
});

/** Changes one place in the application. */
export function sabotage(project: Project, file: string, original: string, replacement: string) {
  const path = `fixtures/bookshop/${file}`;
  const pieces = project.read(path).split(original);
  expect(pieces, `${path} should have "${original}" once`).toHaveLength(2);
  project.write({ [path]: pieces.join(replacement) });
}

export const reportOf = (project: Project): Report => project.json('stages-report/report.json');

/** Each test of the last run. */
export function outcomes(project: Project) {
  return reportOf(project).scenarios.flatMap(({ title, cases }) =>
    cases.map(({ name, status, executions }) => {
      const attempt = executions[0]!.attempts[0]!;
      const failedStep = attempt.entries.find((entry): entry is Step => 'status' in entry && entry.status === 'failed');
      return { title: name ?? title, status, attempt, failedStep, sentences: attempt.entries.flatMap(linesOf) };
    }),
  );
}

function linesOf(entry: Entry): string[] {
  if (entry.kind !== 'step') return [entry.title];
  const words = entry.words.map((word) => (typeof word === 'string' ? word : word.text)).join('');
  const rows = (entry.tables ?? []).flatMap(({ rows }) => rows.map((row) => row.join(' | ')));
  const sentence = `${entry.keyword} ${words}${entry.comment ? ` [${entry.comment}]` : ''}`;
  return [sentence, ...rows, ...(entry.steps ?? []).flatMap(linesOf)];
}
