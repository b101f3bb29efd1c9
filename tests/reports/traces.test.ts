import { rmSync, symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { config, expect, test } from '../support/project.js';
import { executionOf, serveReport, spec, STAGES } from './support.js';

const FILES = {
  ...STAGES,
  'playwright.config.ts': config({ stages: 'secrets: [process.env.SECRET], report: { traces: process.env.TRACES }' }),
  'a.spec.ts': spec(`scenario('broken', ({ page, when }) =>
    when.the_step_does(() => page.setContent('<h1>Sold out</h1>').then(() => attach.data('page', '<script>1</script>', 'text/html'))).and.it_breaks('now'));`),
};

test('a trace travels with the report, and opens from it with one click and no network', async ({
  project,
  page,
  context,
}) => {
  await project.write(FILES).run(['--trace', 'retain-on-failure']);
  await project.cli(['report', '--output', 'moved']);
  for (const folder of ['test-results', 'stages-report']) rmSync(project.path(folder), { recursive: true });
  const url = await serveReport(project, 'moved');
  const elsewhere: string[] = [];
  context.on(
    'request',
    (request) => /^http/.test(request.url()) && !request.url().startsWith(url) && elsewhere.push(request.url()),
  );

  await page.goto(`${url}#/scenarios`);
  const [viewer] = await Promise.all([
    context.waitForEvent('page'),
    page.getByRole('link', { name: 'Open the trace' }).click(),
  ]);
  await expect(viewer.getByRole('treeitem', { name: /And it breaks now/ })).toBeVisible({ timeout: 60_000 });
  expect(elsewhere).toEqual([]);

  symlinkSync(project.path('package.json'), project.path('moved/link.json'));
  const ask = (path: string, headers = {}) =>
    new Promise((resolve) => get(url, { path, headers }, (response) => resolve(response.resume().statusCode)));
  const outside = ['/../package.json', '/..%2fpackage.json', '/link.json', '/%', '/attachments'];
  expect(await Promise.all(outside.map((path) => ask(path)))).toEqual([404, 404, 404, 404, 404]);
  expect([await ask('/', { host: 'shop.test' }), await ask('/', { range: 'bytes=5-' })]).toEqual([403, 206]);
  const attached = /attachments\/page-\w+\.html/.exec(project.read('moved/report.json'))![0];
  expect((await fetch(url + attached)).headers.get('content-security-policy')).toBe('sandbox');
});

test('the trace of a run with a secret is copied only if the option says so', async ({ project }) => {
  project.write({ ...FILES, 'a.spec.ts': spec(`scenario('broken', ({ when }) => when.it_breaks('now'));`) });
  const traceWith = async (TRACES?: string) => {
    await project.run(['--trace', 'on'], { SECRET: 'correct horse', TRACES });
    return executionOf(project, 'broken').attempts[0]!.traces![0]!;
  };
  expect(project.has(`stages-report/${(await traceWith('always')).path}`)).toBe(true);
  expect(await traceWith()).toEqual({
    command: 'npx playwright show-trace test-results/a-broken/trace.zip',
    omitted: expect.stringMatching(
      /^This run has secrets.* Playwright keeps it at test-results\/a-broken\/trace\.zip\.$/,
    ),
  });
  expect([project.has('stages-report/attachments'), project.has('stages-report/trace')]).toEqual([false, false]);
});

test('show says what is wrong with its arguments', async ({ project }) => {
  expect(await project.cli(['show', 'report.zip'])).toMatchObject({
    exitCode: 1,
    output: expect.stringContaining('Unpack it first'),
  });
  expect((await project.cli(['show', '--port', 'web'])).output).toContain('--port is a number');
});
