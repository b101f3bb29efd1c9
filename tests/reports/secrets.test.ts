import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { allSteps } from '../../reports/model/queries.js';
import { config, expect, sharedRun, test } from '../support/project.js';
import { executionOf, printed, reportOf, spec, STAGES } from './support.js';

const run = sharedRun({
  ...STAGES,
  'playwright.config.ts': config({
    playwright: `use: { trace: 'on' },`,
    stages: `report: { console: 'all', formats: ['markdown', 'summary', 'gherkin', 'cucumber'] }`,
  }),
  'hunter2secret.spec.ts': spec(`
    import { writeFileSync } from 'node:fs';
    scenario('signs in with hunter2secret', about({ description: 'Uses hunter2secret', tags: [tag('key')('hunter2secret')] }), async ({ given }) => {
      await given.the_password('hunter2secret').and.the_password('p&ss "word"').when.step('evidence is kept', async () => {
        console.log('typing hunter2secret');
        writeFileSync('.env', 'PASSWORD=hunter2secret');
        await attach.file('.env', { title: 'hunter2secret.env' });
        await attach.json('json', { password: 'p&ss "word"' });
        await attach.data('utf-16', Buffer.from('\\ufeffhunter2secret', 'utf16le'), 'text/plain');
        await attach.data('mail', 'Subject: x\\r\\n\\r\\n' + btoa('hunter2secret'), 'message/rfc822');
        await attach.data('dump', Buffer.from('\\0\\x01hunter2secret'), 'application/octet-stream');
        await attach.data('harmless', Buffer.from([0, 1, 2]), 'application/octet-stream');
        const mail = { from: 'a', to: [], cc: [], subject: 'hunter2secret', text: '', html: '<p>p&amp;ss &quot;word&quot;</p>', attachments: [] };
        await attach.data('preview', JSON.stringify(mail), 'application/vnd.playwright-stages.mail+json');
        await test.info().attach('log of shop', { body: 'got hunter\\x1b[7m2\\x1b[27msecret', contentType: 'text/plain' });
      }).then.$_equals_$('hunter2secret', 'hunter3secret');
    });
    scenario.each([{ key: 'hunter2secret' }, { key: 'open' }])('another scenario', ({ then }, { key }) => then.$_equals_$(key, key));
    test('a plain test', () => expect('hunter2secret').toBe('hunter2secrets'));`),
});

test('no file of the report, no file name and nothing that we print has a secret', () => {
  const files = readdirSync(run.project.path('stages-report'), { recursive: true, withFileTypes: true }).filter(
    (entry) => entry.isFile(),
  );
  expect(files.length).toBeGreaterThan(10);
  const embedded = [...run.project.read('stages-report/cucumber.json').matchAll(/"data":"(.*?)"/g)].map((match) =>
    atob(match[1]!),
  );
  const texts = files.map(({ parentPath, name }) => `${name} ${readFileSync(join(parentPath, name), 'latin1')}`);
  const ours = run.output.slice(run.output.indexOf('\n***.spec.ts:3\n'));
  expect(ours).toContain('Report: ');
  for (const text of [...texts, ...embedded, ours]) {
    expect(text.replaceAll('\0', '')).not.toMatch(/hunter2secret|aHVudGVyMnNlY3JldA|ss (\\*"|&quot;)word/);
  }
});

test('a secret of one scenario is masked in the others', () => {
  expect(printed(run.project, 'Another scenario')).toContain('   | 1 | ***  | Passed |\n   | 2 | open | Passed |\n');
});

test('text is copied masked, and what cannot be masked is not copied', () => {
  const [attempt] = executionOf(run.project, 'signs in with ***').attempts;
  const attachments = allSteps(attempt!.entries).flatMap((step) => step.attachments ?? []);
  expect(
    attachments.map(({ title, text, omitted, mail, size }) => [title, text ?? omitted ?? mail?.html ?? size]),
  ).toEqual([
    ['***.env', 'PASSWORD=***'],
    ['json', '{\n  "password": "***"\n}'],
    ['utf-16', '***'],
    ['mail', 'It is encoded, so a secret in it cannot be masked. Playwright keeps it in its own reports.'],
    ['dump', 'It holds a secret that cannot be masked. Playwright keeps it in its own reports.'],
    ['harmless', 3],
    ['preview', '<p>***</p>'],
  ]);
  expect(attempt).toMatchObject({ output: 'typing ***\n', logs: [{ text: 'got ***' }], traces: [{}] });
});

test('the rerun command works without the secret', async () => {
  const { rerun } = reportOf(run.project).scenarios[0]!.cases[0]!.executions[0]!;
  expect(rerun).toBe(`npx playwright test ".*.spec.ts:3"`);
  const { output } = await run.project.type(`${rerun} --list`);
  expect(output).toContain('Total: 1 test in 1 file');
});

test('the option secrets masks what no step sees, also after a merge, and a harmless PDF is copied', async ({
  project,
}) => {
  project.write({
    ...STAGES,
    'playwright.config.ts': config({
      playwright: `use: { extraHTTPHeaders: { 'x-key': process.env.API_KEY } },`,
      stages: `secrets: [process.env.API_KEY, process.env.UNSET]`,
    }),
    'a.spec.ts': spec(`
      import { createServer } from 'node:http';
      test('a request fails', async ({ request }) => {
        const server = createServer((request) => request.destroy());
        await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
        await request.get('http://127.0.0.1:' + server.address().port).finally(() => server.close());
      });
      scenario('an invoice', ({ when }) => when.step('it is kept', () =>
        attach.data('invoice', Buffer.from('%PDF-1.7\\0\\x1b\\0[1m'), 'application/pdf')).then.all_is_well());`),
  });
  const check = () => {
    expect(project.read('stages-report/report.json')).not.toContain('k3y-of');
    expect(executionOf(project, 'a request fails').attempts[0]!.errors![0]!.message).toContain('x-key: ***');
    expect(readdirSync(project.path('stages-report/attachments'))).toEqual([
      expect.stringMatching(/^invoice-.*\.pdf$/),
    ]);
  };
  await project.run(['--reporter', 'blob,playwright-stages/reporter'], { API_KEY: 'the-k3y-of-the-shop' });
  check();
  await project.startPlaywright(['merge-reports', '--reporter', 'playwright-stages/reporter', 'blob-report']).finished;
  check();
});
