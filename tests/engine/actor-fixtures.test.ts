import { existsSync, mkdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { playwrightCli } from '../support/paths.js';
import { config, expect, sharedRun, test } from '../support/project.js';
import { errorsOf, IMPORTS, logOf, recordOf, stepsOf, traceEvents } from './reading.js';

const PERSON = `${IMPORTS} import { actor } from 'playwright-stages'; import { devices, mergeTests } from '@playwright/test';
  class Person extends stage({ page: fixture(), name: actorName() }) {
    async reports(expression) { log(this.name + ' ' + await this.page.evaluate(expression)); }
  }
  const needing = (...names) => class Needy extends stage({ ...Object.fromEntries(names.map((name) => [name, fixture()])), name: actorName() }) {
    async uses(work) { log(this.name + ' ' + await work(this)); }
  };
  const two = (test, Stage = Person) => scenarios(test, { actors: { alice: Stage, bob: Stage, carol: Stage } });`;

const run = sharedRun({
  'playwright.config.ts': config({
    playwright: `use: { launchOptions: { executablePath: process.env.BROWSER_PATH }, locale: 'en-GB', greeting: 'Hello', storageState: { cookies: [{ name: 'user', value: 'admin', domain: '127.0.0.1', path: '/', expires: -1, httpOnly: false, secure: false, sameSite: 'Lax' }], origins: [] } },`,
    stages: `honesty: 'off'`,
  }),
  'a.spec.ts': `${PERSON}
    let made = 0;
    const team = test.extend({
      greeting: ['Hi', { option: true }],
      counter: async ({}, use) => { log('counter'); await use(++made); log('counter down'); },
      home: async ({ page, greeting, counter }, use) => { await page.setContent('<input value=' + greeting + '>'); await use(page.locator('input')); log('home down'); },
      app: async ({ home }, use) => { await use({ home }); log('app down'); },
      watch: [async ({ context }, use) => { log('watch'); await use(); log('watch down'); }, { auto: true }],
    });
    two(team, needing('app'))('page objects', async ({ when }) => {
      await when.alice.uses(({ app }) => app.home.fill('hi')).and.bob.uses(({ app }) => app.home.inputValue());
    });

    const marked = (mark) => ({ page: async ({ page }, use) => { await page.evaluate('globalThis.marks = (globalThis.marks ?? "") + "' + mark + '"'); await use(page); } });
    const layered = mergeTests(two(test.extend(marked('a'))).extend(marked('b')), test.extend(marked('c')));
    layered.describe(() => {
      test.use(marked('d'));
      layered('overrides', ({ when }) => when.alice.reports('marks').and.bob.reports('marks'));
    });

    const strict = test.extend({ page: async ({ page }, use) => {
      const errors = [];
      page.on('pageerror', ({ message }) => errors.push(message));
      await use(page);
      log('checked');
      expect(errors).toEqual([]);
    } });
    two(strict)('a teardown check', ({ when }) => when.alice.reports('1').and.bob.reports('new Promise((done) => { setTimeout(() => { throw new Error("boom") }); setTimeout(done, 50, 2) })'));
    two(strict.extend({ broken: async ({ page }, use) => { throw new Error('no set-up'); } }), needing('broken'))('a broken set-up', ({ when }) => when.alice.uses(() => 1).expectingError());
    two(test.extend({ slow: [async ({ page }, use) => { await page.waitForTimeout(2500); await use(1); }, { timeout: 60_000 }] }), needing('slow'))('a fixture with its own time', async ({ when }) => {
      await when.alice.uses(() => test.setTimeout(test.info().timeout - 28_000));
      await when.bob.uses(({ slow }) => slow);
    });

    const cookies = async ({ request }) => (await request.storageState()).cookies.map(({ value }) => value).join() || 'nobody';
    const options = { guest: actor(Person, { ...devices['Pixel 7'], locale: 'de-DE' }), alice: Person };
    const describe = 'navigator.language + " " + screen.width';
    scenarios(test, { actors: options })('options', ({ when }) => when.guest.reports(describe).and.alice.reports(describe));
    scenarios(test.extend({ context: async ({ browser }, use) => { const context = await browser.newContext({ locale: 'fr-FR' }); await use(context); await context.close(); } }), { actors: options })(
      'options and a context of their own making', ({ when }) => when.guest.reports('navigator.language').and.alice.reports('navigator.language'));
    const Reader = needing('words', 'locale');
    scenarios(test.extend({ words: ({ locale }, use) => use('words in ' + locale) }), { actors: { guest: actor(Reader, { locale: 'de-DE' }), alice: Reader } })(
      'a fixture that reads an option', ({ when }) => when.guest.uses(({ words, locale }) => words + ' ' + locale).and.alice.uses(({ words }) => words));
    const [Caller, Browsing] = [needing('api'), needing('request', 'context')];
    scenarios(test.extend({ api: ({ request }, use) => use({ request }) }), { actors: { guest: actor(Caller, { storageState: undefined }), alice: Caller, bob: Browsing } })(
      'requests', ({ when }) => when.guest.uses(({ api }) => cookies(api)).and.alice.uses(({ api }) => cookies(api)).and.bob.uses(({ request, context }) => request === context.request));

    const oneContext = test.extend({ kept: [async ({ browser }, use) => use(await browser.newContext()), { scope: 'worker' }], context: ({ kept }, use) => use(kept) });
    scenarios(test.extend({ made: async ({ browser }, use) => use(await browser.newContext({ locale: 'fr-FR' })), context: ({ made }, use) => use(made) }), { actors: options })(
      'options and a context from another fixture', ({ when }) => when.guest.reports('navigator.language'));
    two(oneContext)('one context for all', ({ when }) => when.alice.reports('1').and.bob.reports('1'));
    scenarios(oneContext, { actors: options })('options that cannot apply', ({ when }) => when.guest.reports('1'));

    const roles = test.extend({
      userPage: async ({ browser }, use) => { const context = await browser.newContext({ locale: 'fr-FR' }); await use(await context.newPage()); await context.close(); },
      client: async ({ playwright }, use) => use({ request: await playwright.request.newContext() }),
      keptPage: [async ({ browser }, use) => { const page = await browser.newPage(); await use({ page }); await page.close(); }, { scope: 'worker' }],
    });
    const [User, Helped, Client] = [needing('userPage'), needing('userPage', 'page'), needing('client')];
    const count = ({ userPage }) => userPage.evaluate('(globalThis.count = (globalThis.count ?? 0) + 1) + " " + navigator.language');
    scenarios(roles, { actors: { alice: User, guest: actor(User, { locale: 'de-DE' }), bob: actor(Helped, { locale: 'de-DE' }), carol: actor(Client, { storageState: undefined }) } })(
      'fixtures made from the browser', ({ when }) => when.alice.uses(count).and.guest.uses(count).and.bob.uses(count).and.carol.uses(({ client }) => cookies(client)));
    const byRole = test.extend({ role: ['user', { option: true }], userAgent: ({ role, locale }, use) => use(role + ' in ' + locale) });
    scenarios(byRole, { actors: { alice: actor(Person, { role: 'admin' }), guest: actor(Person, { locale: 'de-DE' }), bob: actor(Person, { storagestate: 'x' }) } })(
      'derived options', ({ when }) => when.alice.reports('navigator.userAgent').and.guest.reports('navigator.userAgent').and.bob.reports('1'));

    const mocked = scenarios(test.extend({ network: ({ context }, use) => use(context) }), { given: class extends stage({ network: fixture() }) { a_mock() { void this.network; } }, actors: { alice: Person } });
    mocked.describe(() => {
      mocked.use({ scenarioOptions: { honesty: { 'unused-page': 'fail' } } });
      mocked('a mock in a Given', ({ given }) => given.a_mock().when.alice.reports('1'));
      mocked('no mock', ({ when }) => when.alice.reports('1'));
      mocked.describe(() => {
        mocked.afterEach(({ page }) => {});
        mocked('a guard in a hook', ({ when }) => when.alice.reports('1'));
        mocked('a page of its own', ({ when, page }) => when.alice.reports('1').and.step('it is used', () => page.setContent('Hello')));
      });
    });
    two(roles, needing('keptPage'))("a worker's page", ({ when }) => when.alice.uses(() => 1).and.bob.uses(() => 1));

    class Given extends stage({ issue: provided() }) { an_issue() { this.issue = 'given'; } }
    class Reporter extends stage({ issue: provided(), topic: provided({ shared: true }), name: actorName() }) {
      reports(text) { this.issue = this.topic = text; }
      looks() { log([this.name, this.issue, this.topic].join(' ')); }
      counts_its_letters() { this.issue.length; }
    }
    class Voter extends stage({ issue: expected() }) { votes() { log(this.issue); } }
    const reporting = actor([Reporter, Voter]);
    const tracker = scenarios(test, { given: Given, actors: { alice: reporting, bob: reporting, carol: Voter } });
    tracker('state', ({ given }) => given.an_issue().when.alice.looks().and.reports('hers').and.looks().and.votes().and.bob.looks().and.reports('his').and.alice.looks().and.carol.votes());
    tracker('private state that is expected', ({ when }) => when.alice.reports('hers').and.bob.votes());
    tracker('private state that is provided', ({ when }) => when.alice.reports('hers').and.bob.counts_its_letters());`,
  'reused.spec.ts': `${PERSON}
    test.use({ _optionContextReuseMode: 'when-possible' });
    two(test)('in an editor that reuses one context', ({ when }) => when.alice.reports('globalThis.mark = 1').and.bob.reports('globalThis.mark'));`,
});

test('each actor has their own page objects, however deep, and shares the other fixtures', () => {
  const [first, ...rest] = logOf(run, 'page objects');
  expect(first, "the scenario's own automatic fixture").toBe('watch');
  expect(rest).toEqual([
    'counter',
    'watch',
    'Alice undefined',
    'watch',
    'Bob Hello',
    ...['app down', 'home down', 'watch down'],
    ...['app down', 'home down', 'watch down'],
    'counter down',
    'watch down',
  ]);
  expect(logOf(run, 'in an editor that reuses one context')).toEqual(['Alice 1', 'Bob undefined']);
});

test('overrides count wherever they are made: extend, mergeTests and use', () => {
  expect(logOf(run, 'overrides')).toEqual(['Alice abcd', 'Bob abcd']);
});

test("a teardown check fails the scenario, names the actor, and does not stop the others' teardown", () => {
  expect(run.project.test('a teardown check').errors).toEqual([expect.stringContaining('"boom"')]);
  expect(recordOf(run, 'a teardown check').entries.at(-1)).toEqual({
    kind: 'hook',
    title: `Bob's fixture "page"`,
    errors: [0],
  });
  expect(logOf(run, 'a teardown check')).toEqual(['Alice 1', 'Bob 2', 'checked', 'checked']);
});

test('a failed set-up is not the error that the step expects, and what was set up is torn down', () => {
  expect(errorsOf(run, 'a broken set-up')).toEqual(['Error: no set-up']);
  expect(logOf(run, 'a broken set-up')).toEqual(['checked']);
});

test("a fixture with a timeout of its own does not spend the test's", () => {
  expect(errorsOf(run, 'a fixture with its own time')).toEqual([]);
});

test("an actor's options win over the project's, for them alone", () => {
  expect(logOf(run, 'options')).toEqual(['Guest de-DE 412', 'Alice en-GB 1280']);
  expect(logOf(run, 'options and a context of their own making')).toEqual(['Guest de-DE', 'Alice fr-FR']);
  expect(logOf(run, 'options and a context from another fixture')).toEqual(['Guest de-DE']);
  expect(logOf(run, 'a fixture that reads an option')).toEqual(['Guest words in de-DE de-DE', 'Alice words in en-GB']);
  expect(logOf(run, 'requests')).toEqual(['Guest nobody', 'Alice admin', 'Bob true']);
});

test("a context that cannot be the actor's own is refused", () => {
  expect(errorsOf(run, 'one context for all')).toEqual(['Error: Bob was given the browser context that Alice has.']);
  expect(errorsOf(run, 'options that cannot apply')).toEqual([
    expect.stringMatching(/^Error: None of Guest's fixtures was made with their `.*locale`/),
  ]);
});

test("a fixture that makes a context from the browser is the actor's own too", () => {
  expect(logOf(run, 'fixtures made from the browser')).toEqual([
    'Alice 1 fr-FR',
    'Guest 1 de-DE',
    'Bob 1 fr-FR',
    'Carol nobody',
  ]);
  expect(errorsOf(run, "a worker's page")).toEqual(['Error: Bob was given the browser context that Alice has.']);
});

test("options that the team works out from an actor's follow them, and an unknown one is refused", () => {
  expect(logOf(run, 'derived options')).toEqual(['Alice admin in en-GB', 'Guest user in de-DE']);
  expect(errorsOf(run, 'derived options')).toEqual([
    'Error: Bob was given `storagestate`, which is no option of a browser context. Did you mean storageState?',
  ]);
});

test("a mock or a guard that misses the actors' pages is found", () => {
  expect(
    ['a mock in a Given', 'a guard in a hook', 'no mock', 'a page of its own'].map((title) => errorsOf(run, title)),
  ).toEqual([
    [expect.stringContaining("uses `network`, but only the actors' pages were opened")],
    [expect.stringContaining("uses `page`, but only the actors' pages were opened")],
    [],
    [],
  ]);
});

test("an actor reads the scenario's state until they set their own, and shared state is one for all", () => {
  expect(logOf(run, 'state')).toEqual([
    'Alice given ',
    'Alice hers hers',
    'hers',
    'Bob given hers',
    'Alice hers his',
    'his',
  ]);
  expect(stepsOf(run, 'state').slice(3, 5)).toEqual(['     And Alice looks', '     And Alice votes']);
});

test("the error for another actor's private state says so", () => {
  const why =
    "Alice provided `issue`, but an actor's state is private, and Bob has none. To let other actors read it, declare it as provided({ shared: true }).";
  expect(run.project.test('private state that is expected').errors).toEqual([expect.stringContaining(why)]);
  expect(run.project.test('private state that is provided').errors).toEqual([expect.stringContaining(why)]);
});

test.describe(() => {
  test.skip(process.platform !== 'linux' || !existsSync('/usr/bin/ffmpeg'), "it needs Debian's ffmpeg");

  test('each actor has a video and a trace', async ({ project }) => {
    // Playwright's own build of ffmpeg is a download, so the system's takes its place.
    const core = dirname(createRequire(playwrightCli()).resolve('playwright-core/package.json'));
    const { browsers } = JSON.parse(readFileSync(join(core, 'browsers.json'), 'utf8'));
    const folder = project.path(
      `browsers/ffmpeg-${browsers.find(({ name }: { name: string }) => name === 'ffmpeg').revision}`,
    );
    mkdirSync(folder, { recursive: true });
    symlinkSync('/usr/bin/ffmpeg', join(folder, 'ffmpeg-linux'));
    project.write({
      'a.spec.ts': `${PERSON}
        test.use({ video: 'retain-on-failure', trace: 'on', locale: 'en-GB' });
        const failing = test.extend({ page: async ({ page, locale }, use) => { await use(page); expect(locale).toBe('de-DE'); } });
        const paint = 'new Promise((done) => { document.body.innerText = "Hello"; setTimeout(done, 500) })';
        scenarios(failing, { actors: { alice: Person, bob: actor(Person, { locale: 'de-DE', viewport: { width: 400, height: 300 } }), carol: Person } })(
          'filmed', ({ when }) => when.alice.reports(paint).and.bob.reports(paint));`,
    });
    await project.run([], { PLAYWRIGHT_BROWSERS_PATH: project.path('browsers') });
    const { attachments } = project.test('filmed').results[0]!;
    const videos = attachments.filter(({ name }) => name === 'video').map(({ path }) => path!);
    expect(new Set(videos).size).toBe(2);
    for (const video of videos) expect(statSync(video).size).toBeGreaterThan(500);
    const events = traceEvents(attachments.find(({ name }) => name === 'trace')!.path!);
    const widths = events.flatMap(
      ({ options }) => (options as { viewport?: { width: number } })?.viewport?.width ?? [],
    );
    expect(widths.sort()).toEqual([1280, 400]);
  });
});
