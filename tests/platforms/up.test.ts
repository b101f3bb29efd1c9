import { accepts, withResources } from '../resources/projects.js';
import { expect, ON_WINDOWS, test } from '../support/project.js';

const server = (answer: string) => `
  import { createServer } from 'node:http';
  createServer((_request, response) => response.end('${answer}')).listen(process.env.PORT, '127.0.0.1');`;

test('up lends its server to runs through npx, follows an edit, and leaves nothing when killed', async ({
  project,
}) => {
  project.write({
    'package.json': JSON.stringify({ type: 'module', scripts: { start: 'node src/server.js' } }),
    'src/server.js': server('old'),
    ...withResources(
      `export const resources = defineResources({ app: command({ scope: 'slot', run: ['npm', 'start'], watch: 'src' }) });`,
      `test('asks', async ({ app }) => mark([app.port, await (await fetch(app.url)).text()]));`,
    ),
  });
  const up = project.startCli(['up']);
  await expect.poll(up.output, { timeout: 90_000 }).toContain('Ready');
  const ask = async (line = 'npx playwright test') => (await project.type(line)).marks[0]!.split(',');

  const [port] = await ask();
  expect(up.output()).toContain(`:${port}`);
  project.write({ 'src/.DS_Store': 'x', 'src/Thumbs.db': 'x' });
  // An editor writes the drive's letter in lower case.
  const fromEditor = `cd /d "${project.dir.replace(/^\w/, (drive) => drive.toLowerCase())}" && npx playwright test`;
  expect(await ask(ON_WINDOWS ? fromEditor : undefined)).toEqual([port, 'old']);
  expect(up.output()).not.toContain('again');

  project.write({ 'src/server.js': server('new') });
  const [newPort, answer] = await ask();
  expect([answer, await accepts(Number(port)), await accepts(Number(newPort))]).toEqual(['new', false, true]);
  up.child.kill('SIGKILL');
  await expect.poll(() => accepts(Number(newPort)), { timeout: 40_000 }).toBe(false);
});
