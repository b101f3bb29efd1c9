import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { config, Project } from '../support/project.js';
import { addressIn, expect, fragmentOf, heading, sentences, sidebar, test } from './support.js';

const MARKUP = `</script></title><img id=injected src=x><!--<script>$&`;

/** Everything by which a mail could run something or call home. */
const mailCalling = (home: string) => `
  <link rel="preconnect" href="${home}"><link rel="stylesheet" href="${home}/sheet"><base href="${home}/">
  <meta http-equiv="refresh" content="30; url=${home}/refresh">
  <style>@import "${home}/import"; @font-face { font-family: f; src: url(${home}/font) } h2 { font-family: f; color: rgb(200, 0, 0) }</style>
  <body background="${home}/body" onload="document.body.append('script ran')">
  <h2 style="background: url(${home}/background)">Hello</h2>
  <img src="${home}/pixel" srcset="${home}/large 2x"><video poster="${home}/poster"></video>
  <img alt="inline" src="data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' width='7' height='7'/%3E">
  <iframe src="${home}/frame"></iframe><object data="${home}/object"></object><svg><image href="${home}/svg"/></svg>
  <a href="${home}/link" target="_self">Follow</a><form action="${home}/form"><button>Send</button></form>
  <script>document.body.append('script ran'); fetch('${home}/fetch')</script>`;

const spec = (home: string) => `
  import { test } from '@playwright/test';
  import { about, attach, format, scenarios, section, stage, step, tag } from 'playwright-stages';

  const markup = ${JSON.stringify(MARKUP)};
  class Steps extends stage() {
    async a_text(text) { await attach.text(markup, markup); await attach.data('page', markup, 'text/html'); }
    @step({ format: [format.table()] })
    a_table(rows) {}
    it_breaks() { console.log(markup); throw new Error(markup); }
    @step({ asserts: true })
    async a_mail_arrives() {
      const mail = { from: markup, to: [markup], cc: [], subject: markup, text: markup, attachments: [], html: ${JSON.stringify(mailCalling(home))} };
      await attach.data('mail', JSON.stringify(mail), 'application/vnd.playwright-stages.mail+json');
    }
  }
  const scenario = scenarios(test, Steps);
  scenario.story({ title: markup, asA: markup });

  const tags = [
    tag(markup, { description: markup, color: 'red; background: url(${home}/tag)', link: ' java\\nscript:alert(1)' }),
    tag('a/b?c=d&e%20', { color: 'url(${home}/colour)', link: 'data:text/html,x' }),
  ];
  const description = [
    'Inline <b id=injected>HTML</b> &amp; [one](javascript:alert(1)) [two](&#106;avascript:alert(1)) [three](file:///etc) [four](//host)',
    '![picture](${home}/markdown) [mail](mailto:ada@example.test)',
    markup,
  ].join('\\n\\n');
  scenario.describe(markup, () => {
    scenario(markup, about({ tags, description }), async ({ given, when }) => {
      section(markup);
      await given.a_text(markup).comment(markup).and.a_table([[markup], [markup]]).when.it_breaks();
    });
  });
  scenario('mail', async ({ then }) => { await then.a_mail_arrives(); });`;

let connections = 0;
const server = createServer((_request, response) => response.end()).on('connection', () => connections++);
let home: string;
let project: Project;
let folder: string;

test.describe.configure({ mode: 'default' });

test.beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  home = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  project = Project.create().write({
    'playwright.config.ts': config({
      stages: `report: { title: ${JSON.stringify(MARKUP)}, logo: 'logo.svg', stylesheet: 'look.css', language: 'de' }`,
    }),
    'logo.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><rect width="40" height="20"/></svg>',
    'look.css': `/* </style><img id=injected> */ :root { --canvas: rgb(1, 2, 3) } h1 { background: url(${home}/look) }`,
    '<img id=injected> #1%.spec.ts': spec(home),
  });
  folder = project.path('stages-report');
  const { output } = await project.run();
  expect(output).toContain('1 failed');
});

test.afterAll(async () => {
  server.close().closeAllConnections();
  await project.dispose();
});

test('markup stays text in every view, and the report loads nothing remote', async ({ page }) => {
  for (const view of ['#/', '#/failures', '#/scenarios', '#/stories', '#/tags', '#/print']) {
    await page.goto(addressIn(folder, view));
    await page.reload();
    await expect(page.locator('main > :not(.brand)').filter({ hasText: MARKUP }).first()).toBeVisible();
    await expect(page.locator('#injected')).toHaveCount(0);
  }
  await page.goto(addressIn(folder, fragmentOf(folder, MARKUP)));
  await expect(heading(page)).toHaveText(MARKUP);
  await expect(sentences(page).first()).toHaveText(`a text ${MARKUP} [${MARKUP}]`);
  await expect(page.getByRole('cell')).toHaveText(MARKUP);
  await expect(page.locator('.headline')).toHaveText(`Error: ${MARKUP}`);
  await expect(page.locator('.markdown')).toContainText('Inline <b id=injected>HTML</b> & one two three four');
  expect(connections).toBe(0);
});

test('only web and mail addresses become links, and an attached page is only a download', async ({ page }) => {
  await page.goto(addressIn(folder, fragmentOf(folder, MARKUP)));
  await expect(page.locator('a:not([href^="#/"])')).toHaveText(['picture', 'mail']);
  await expect(page.locator('.tag i')).toHaveCount(0);
  await page.getByRole('button', { name: 'page', exact: true }).click();
  await expect(page.getByRole('link', { name: 'Open the file' })).toHaveAttribute('download', '');
});

test('tags, files and contexts with any character have working links', async ({ page }) => {
  await page.goto(addressIn(folder));
  for (const [tree, name] of [
    ['By tag', 'a/b?c=d&e%20'],
    ['By tag', MARKUP],
    ['By file', '<img id=injected> #1%.spec.ts'],
    ['By file', MARKUP],
  ]) {
    await sidebar(page).getByRole('group', { name: tree }).getByRole('link', { name }).click();
    await page.reload();
    await expect(heading(page)).toHaveText(name!);
  }
});

test('the title, logo, stylesheet and language are the user’s', async ({ page }) => {
  await page.goto(addressIn(folder, '#/scenarios'));
  await expect(sidebar(page).locator('.brand strong')).toHaveText(MARKUP);
  await expect(sidebar(page).locator('.brand img')).toHaveJSProperty('naturalWidth', 40);
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(1, 2, 3)');
  await expect(page.locator('.step-line > .keyword')).toHaveText([/^(Angenommen|Gegeben)/, 'Und', 'Wenn', 'Dann']);
});

test('the policy refuses any other script', async ({ page }) => {
  await page.goto(addressIn(folder));
  await page.evaluate(
    `document.body.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }))`,
  );
  expect(await page.evaluate('window.ran')).toBeUndefined();
});

test('a mail keeps its look, but runs no script and opens no connection', async ({ page, context }) => {
  await page.goto(addressIn(folder, fragmentOf(folder, 'mail')));
  await expect(page.locator('iframe')).toHaveAttribute('sandbox', '');
  const mail = page.locator('iframe').contentFrame();
  await expect(mail.getByRole('heading')).toHaveCSS('color', 'rgb(200, 0, 0)');
  await expect(mail.getByAltText('inline')).toHaveJSProperty('naturalWidth', 7);
  await mail.getByText('Follow').click();
  await mail.getByRole('button', { name: 'Send' }).click();
  await expect(mail.getByRole('heading')).toHaveText('Hello');
  await expect(mail.locator('body')).not.toContainText('script ran');
  await page.getByRole('tab', { name: 'Links' }).click();
  await expect(page.getByRole('tabpanel')).toHaveText(`Follow${home}/link`);
  expect(connections).toBe(0);

  // The same mail outside the report does both, so the checks above can fail.
  const unguarded = await context.newPage();
  await unguarded.goto(addressIn(project.write({ 'index.html': mailCalling(home) }).dir));
  await expect(unguarded.locator('body')).toContainText('script ran');
  expect(connections).toBeGreaterThan(0);
  await unguarded.close();
});
