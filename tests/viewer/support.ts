import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from '@playwright/test';
import type { AxeResults } from 'axe-core';
import { test as base, expect, Project } from '../support/project.js';
import { SAMPLE } from './sample.js';

export { expect };

export function addressIn(folder: string, fragment = '') {
  return pathToFileURL(join(folder, 'index.html')).href + fragment;
}

/** A good night and then a bad one, so that the report has a history. */
async function makeSample(target: string) {
  const project = Project.create().write(SAMPLE);
  try {
    const good = await project.run();
    expect(good.exitCode, good.output).toBe(0);
    const bad = await project.run([], { NIGHT: 'bad' });
    expect(bad.exitCode, bad.output).toBe(1);
    const copy = mkdtempSync(`${target}-`);
    cpSync(project.path('stages-report'), copy, { recursive: true });
    try {
      renameSync(copy, target);
    } catch {
      // Another worker was first.
      rmSync(copy, { recursive: true });
    }
  } finally {
    await project.dispose();
  }
}

export const test = base.extend<{ open: (fragment?: string) => Promise<void> }, { sample: string }>({
  /** The folder of the sample's report. It is made once for a run of these tests. */
  sample: [
    async ({}, use, { project }) => {
      mkdirSync(project.outputDir, { recursive: true });
      const folder = join(project.outputDir, 'viewer-sample');
      if (!existsSync(folder)) await makeSample(folder);
      await use(folder);
    },
    { scope: 'worker', timeout: 300_000 },
  ],
  open: ({ page, sample }, use) => use(async (fragment) => void (await page.goto(addressIn(sample, fragment)))),
  // Whatever a test does, the report must not throw.
  page: async ({ page }, use) => {
    page.setDefaultTimeout(60_000);
    const errors: Error[] = [];
    page.on('pageerror', (error) => errors.push(error));
    await use(page);
    expect(errors).toEqual([]);
  },
});

export const heading = (page: Page) => page.getByRole('heading', { level: 1 });
export const titles = (page: Page) => page.locator('.scenario-toggle .title');
export const sentences = (page: Page) => page.locator('.step-line > .sentence');
export const sidebar = (page: Page) => page.getByRole('navigation', { name: 'Report' });

/** The address of a scenario's page, found by its title as written. */
export function fragmentOf(folder: string, title: string) {
  const { scenarios } = JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'));
  return `#/scenario/${scenarios.find((scenario: { title: string }) => scenario.title === title).id}`;
}

const axeSource = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** What axe finds, of any impact. Mail is its sender's, so frames are left out. */
export async function accessibilityViolations(page: Page) {
  if (await page.evaluate('!window.axe')) await page.evaluate(axeSource);
  const { violations } = (await page.evaluate(
    `axe.run({ iframes: false, resultTypes: ['violations'] })`,
  )) as AxeResults;
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
  );
}
