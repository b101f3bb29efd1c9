// examples/helpdesk, as it is and with one thing broken for each of the team's guards.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/paths.js';
import { expect, type Project, test } from '../support/project.js';
import { stepsOf } from './reading.js';

async function runWith(project: Project, edits: [file: string, from: string | RegExp, to: string][]) {
  cpSync(join(ROOT, 'examples/helpdesk'), project.dir, { recursive: true });
  edits.push(
    ['playwright.config.ts', /import \{ findBrowser.*/, 'const findBrowser = () => process.env.BROWSER_PATH;'],
    [
      'playwright.config.ts',
      'outputDir:',
      `reporter: [['json', { outputFile: 'playwright.json' }]], expect: { timeout: 3000 }, outputDir:`,
    ],
  );
  for (const [file, from, to] of edits) {
    const edited = project.read(file).replace(from, to);
    expect(edited, `${file} has ${from}`).not.toBe(project.read(file));
    project.write({ [file]: edited });
  }
  await project.run();
  const failed = project.tests().filter(({ status }) => status !== 'expected');
  return Object.fromEntries(failed.map(({ title, errors }) => [title, errors[0]]));
}

test('the helpdesk passes', async ({ project }) => {
  expect(await runWith(project, [])).toEqual({});
  expect(project.tests()).toHaveLength(6);
  expect(stepsOf({ project }, 'an agent closes a ticket')).toEqual([
    '   Given Alice opens the ticket "My parcel is late"',
    '    When the agent closes the ticket',
    '    Then Alice sees the ticket as closed',
  ]);
});

test("each of the team's guards fails the scenario that it should", async ({ project }) => {
  const failures = await runWith(project, [
    ['app/server.mjs', '<button>Close</button>', '$&<script>onlyForAgents()</script>'],
    ['app/server.mjs', 'isAgent || author === user', 'true'],
    ['fixtures.ts', 'All systems work', 'Partial outage'],
  ]);
  expect(failures).toEqual({
    'an agent closes a ticket': expect.stringMatching(/uncaught errors in the page[^]*onlyForAgents is not defined/),
    'a ticket is private': expect.stringContaining('toHaveCount'),
    'only customers see the status': expect.stringContaining('Partial outage'),
  });
});
