import { config, type Files, type Project } from '../support/project.js';

/**
 * A project whose slot has a notebook: a server that is emptied before each scenario, and can be made to crash or hang.
 * With ALONE set, each worker gets a new one.
 */
export function notebookProject(spec: string, { playwright = '', stages = '' } = {}): Files {
  return {
    'playwright.config.ts': config({
      imports: `import { resources } from './resources.js';`,
      playwright,
      stages: `resources, honesty: 'off', ${stages}`,
    }),
    'resources.js': `
      import { createServer } from 'node:http';
      import { defineResources, resource } from 'playwright-stages';
      const notebook = resource({
        scope: process.env.SCOPE ?? 'slot',
        async start(_needs, { onStop, died }) {
          let notes = [], hangs = false, slowWork;
          const server = createServer(({ url }, response) => {
            if (url === '/crash') return died('it crashed');
            if (hangs) return url === '/check' ? response.writeHead(503).end() : undefined;
            if (url === '/slow') return (slowWork = setInterval(() => notes.push('slow'), 10));
            hangs = url === '/hang';
            if (url === '/empty') notes = [];
            if (url.startsWith('/write/')) notes.push(decodeURIComponent(url.slice(7)));
            response.end(JSON.stringify(notes));
          });
          await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
          onStop(() => (clearInterval(slowWork), server.close().closeAllConnections()));
          return 'http://127.0.0.1:' + server.address().port;
        },
        async check(url) { if (process.env.ALONE || !(await fetch(url + '/check')).ok) throw new Error('it is unwell'); },
        beforeScenario: (url, { continuesJourney }) => continuesJourney || fetch(url + '/empty'),
      });
      export const resources = defineResources({ notebook });`,
    'a.spec.ts': `
      import { exec, execFile } from 'node:child_process';
      import { promisify } from 'node:util';
      import { expect } from '@playwright/test';
      import { about, fixture, scenarios, stage, step } from 'playwright-stages';
      import { resources } from './resources.js';
      const { test } = resources;
      const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
      const known = (error = /planned|exceeded its timeout|it crashed/) => about({ knownIssue: { link: 'https://tracker.example/1', error } });
      const keepWriting = async (url) => { for (;;) await Promise.all([fetch(url + '/write/late').catch(() => {}), sleep(10)]); };
      const WRITER = 'setInterval(() => fetch(process.argv[1]).catch(process.exit), 10)';
      const startWriter = (url) => void execFile(process.execPath, ['-e', WRITER, url + '/write/child']);
      class Notes extends stage({ notebook: fixture() }) {
        async a_note(text) { await fetch(this.notebook + '/write/' + text); }
        async the_notes_are(...expected) { await sleep(60); expect(await (await fetch(this.notebook)).json()).toEqual(expected); }
        it_breaks() { throw new Error('planned'); }
        it_breaks_once() { if (!test.info().retry) throw new Error('flaky'); }
        the_door_is_shut() { throw new Error('planned: the door is shut'); }
        the_orders() { return []; }
        @step({ timeout: 30 }) it_times_out_and_writes_on() { return keepWriting(this.notebook); }
        it_breaks_beside_a_writer() { return Promise.all([keepWriting(this.notebook), Promise.reject(new Error('planned'))]); }
        it_breaks_before_a_note() { return Promise.all([sleep(400).then(() => fetch(this.notebook + '/write/late')), Promise.reject(new Error('planned'))]); }
        @step({ timeout: 300 }) it_waits_for_slow_work() { return fetch(this.notebook + '/slow'); }
        async it_gives_up_on_slow_work() { await fetch(this.notebook + '/slow', { signal: AbortSignal.timeout(300) }).catch(() => this.it_breaks()); }
        it_breaks_beside_a_program() { startWriter(this.notebook); this.it_breaks(); }
        async it_breaks_after_a_shell() { await promisify(exec)(\`"\${process.execPath}" -e "\${WRITER}" \${this.notebook}/write/orphan >/dev/null 2>&1 &\`); this.it_breaks(); }
        @step({ timeout: 30 }) it_waits_for_a_program() {
          return promisify(execFile)(process.execPath, ['-e', WRITER, this.notebook + '/write/child']);
        }
        @step({ timeout: 30 }) async it_times_out_before_a_note() { await sleep(400); await this.a_note('late'); }
        async it_crashes() { await fetch(this.notebook + '/crash'); }
        async it_hangs_and_breaks() { await fetch(this.notebook + '/hang'); throw new Error('planned'); }
      }
      const scenario = scenarios(test, Notes);
      ${spec}`,
  };
}

/** The status of each scenario in our report, by its title. */
export function statusesOf(project: Project): Record<string, string> {
  const { scenarios } = project.json('stages-report/report.json') as { scenarios: { title: string; status: string }[] };
  return Object.fromEntries(scenarios.map(({ title, status }) => [title.toLowerCase(), status]));
}
