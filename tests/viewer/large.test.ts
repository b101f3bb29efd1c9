import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from '../support/project.js';
import { addressIn, expect, heading, test, titles } from './support.js';

/** Renders the sample's report again, with one of its scenarios many times over. */
async function multiplied(project: Project, sample: string, count: number) {
  const report = JSON.parse(readFileSync(join(sample, 'report.json'), 'utf8'));
  const one = report.scenarios.find(({ title }: { title: string }) => title === 'a smile is free');
  const scenarios = Array.from({ length: count }, (_, index) => ({
    ...one,
    id: `smile-${index}`,
    title: `smile <${index}>`,
    file: `part-${Math.floor(index / 20)}.spec.ts`,
  }));
  project.write({ 'report.json': JSON.stringify({ ...report, scenarios, failureGroups: [] }) });
  const { exitCode, output } = await project.cli(['report', 'report.json', '--format', 'html']);
  expect(exitCode, output).toBe(0);
}

test('of 10,000 scenarios only those in reach are drawn, and search finds the last', async ({
  page,
  project,
  sample,
}) => {
  await multiplied(project, sample, 10_000);
  for (const [view, title] of [
    ['#/', /scenarios failed/],
    ['#/scenarios?open=all', 'Scenarios'],
    ['#/projects', 'Projects'],
    ['#/scenarios', 'Scenarios'],
  ] as const) {
    await page.goto(addressIn(project.dir, view));
    await expect(heading(page)).toHaveText(title, { timeout: 60_000 });
    expect(await page.locator('*').count(), view).toBeLessThan(5000);
  }
  await expect(titles(page)).toHaveCount(50);
  await titles(page).last().scrollIntoViewIfNeeded();
  await expect(titles(page)).toHaveCount(150);

  await page.getByRole('searchbox').fill('<9999>');
  await expect(titles(page)).toHaveText([/^Smile <9999>/]);
});

test('print also has the scenarios that the screen has not drawn', async ({ page, project, sample }) => {
  await multiplied(project, sample, 300);
  await page.goto(addressIn(project.dir, '#/scenarios'));
  await expect(titles(page)).toHaveCount(50);
  await page.emulateMedia({ media: 'print' });
  await expect(page.locator('.scenario-body')).toHaveCount(300);
});
