import { config, expect, sharedRun, test } from '../support/project.js';
import { withResources } from './projects.js';

test.describe('with 4 workers and 15 of 20 scenarios failing', () => {
  const run = sharedRun(
    {
      'playwright.config.ts': config(withResources),
      'resources.ts': `
        import { defineResources, resource } from 'playwright-stages';
        const noisy = (name, options) => resource({ ...options, start(_needs, { onStop }) {
          console.log('%%start ' + name);
          onStop(() => console.log('%%stop ' + name));
          return { pid: process.pid };
        } });
        const server = noisy('server');
        export const resources = defineResources({ server, unused: noisy('unused') });`,
      'a.spec.ts': `
        import { expect } from '@playwright/test';
        import { resources } from './resources';
        const { test } = resources;
        test.describe.configure({ mode: 'parallel' });
        for (let n = 0; n < 20; n++) test('scenario ' + n, ({ server }) => {
          expect(server.pid).toBe(process.ppid);
          if (n % 4) throw new Error('planned failure');
        });`,
    },
    ['--workers', '4'],
  );

  test('a run resource starts once and stops once, and an unused one never starts', () => {
    expect(run.output).toContain('15 failed');
    expect(run.output).toContain('5 passed');
    expect(run.marks).toEqual(['start server', 'stop server']);
    expect(run.exitCode).toBe(1);
  });
});
