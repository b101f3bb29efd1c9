import { chmodSync } from 'node:fs';
import { expect } from '../support/project.js';
import { outcomes, reportOf, test } from './copy.js';

test('the scenarios pass and leave nothing, and a dry run says the same without starting anything', async ({
  project,
  traces,
}) => {
  test.setTimeout(600_000);
  const sentences = () => outcomes(project).map(({ title, sentences }) => ({ title, sentences }));
  const count = (status: string) => outcomes(project).filter((outcome) => outcome.status === status).length;

  const running = project.startPlaywright(['test'], traces.env);
  await test.step('what the run starts can be found', async () => {
    const commands = () => traces.processes().map(({ command }) => command);
    const started = ['postgres', 'bookshop/main.mjs', '--headless'].map((name) => expect.stringContaining(name));
    await expect.poll(commands, { timeout: 120_000, intervals: [250] }).toEqual(expect.arrayContaining(started));
  });
  const real = await running.finished;
  expect(real.exitCode, real.output).toBe(0);
  expect([count('passed'), count('pending')]).toEqual([35, 1]);
  expect(reportOf(project).scenarios.flatMap(({ warnings = [] }) => warnings)).toEqual([]);
  await expect.poll(() => traces.left(), { timeout: 10_000 }).toEqual([]);
  const realSentences = sentences();
  expect(realSentences).toContainEqual({
    title: 'a premium customer can order a book early',
    sentences: [
      'given a new book "The Salt Road"',
      'with official release in 30 days [the first day allowed]',
      'and a premium customer',
      'when the customer orders the book',
      'then the order is accepted',
      'and the library holds only "The Salt Road"',
      'and the customer receives a mail "Your order"',
    ],
  });

  project.write({
    browser: `#!/bin/sh\ntouch '${project.path('browser-started')}'`,
    'fixtures/bookshop/migrations/000-trap.sql': 'a Postgres that starts fails on this',
  });
  chmodSync(project.path('browser'), 0o755);
  const dry = await project.run([], { STAGES_DRY_RUN: '1', BROWSER_PATH: project.path('browser') });
  expect(dry.exitCode, dry.output).toBe(0);
  expect(sentences()).toEqual(realSentences);
  expect(count('passed')).toBe(0);
  expect(project.has('browser-started')).toBe(false);
  expect(reportOf(project).resources).toEqual([]);
});
