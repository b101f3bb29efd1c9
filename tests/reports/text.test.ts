import { config, expect, sharedRun, test } from '../support/project.js';
import { executionOf, printed, reportOf, scenarioOf, spec, STAGES, textOf } from './support.js';

test.describe('the text report', () => {
  const run = sharedRun(
    {
      ...STAGES,
      'steps.spec.ts': spec(`
        scenario('a premium customer can order a book early', async ({ given, when, then }) => {
          await given.a_book_with_id('123').with.official_release_in_$_days(30).and.a_premium_customer();
          await when.the_customer_orders_the_book();
          await then.the_library_contains_book('123');
        });
        scenario('a hidden step passes its keyword on', async ({ when }) => {
          await when.the_cache_is_cleared().and.a_number(1).then.all_is_well();
        });
        scenario('a hidden step fails', async ({ given }) => {
          await given.a_number(1).and.the_cache_is_cleared(true).then.all_is_well();
        });
        scenario('nested steps', async ({ given }) => {
          await given.a_basket_of_$_books(2).then.all_is_well();
        });
        scenario('comments and sections', about({ description: 'Prices are **net**.\\nAlways.' }), async ({ given, when }) => {
          await given.a_number(30).comment('the last day').then.all_is_well();
          section('The next morning');
          await when.step('the page is reloaded', () => {}).then.all_is_well().however.all_is_well();
        });
        scenario('a pending step', async ({ given }) => {
          await given.a_gift_card().then.all_is_well();
        });
        scenario.pending('a pending scenario', { reason: 'Planned for spring' }, async ({ given }) => {
          await given.a_number(1).then.all_is_well();
        });
        scenario('an argument of several lines', async ({ given }) => {
          await given.a_number('one\\r\\ntwo\\b').then.all_is_well();
        });
        scenario('an unchecked outcome', async ({ then }) => {
          await then.nothing_is_checked();
        });`),
      'tables.spec.ts': spec(`
        scenario('coffee', async ({ given }) => {
          await given.the_prices_of_the_coffees_are([
            { name: 'Espresso', price_in_EUR: 2 },
            { name: 'Cappuccino', price_in_EUR: 2.5 },
          ]).then.all_is_well();
        });
        scenario('wide cells', async ({ given }) => {
          await given.the_prices_of_the_coffees_are([
            ['name', 'n', 'mixed'], ['抹茶', -100, 1], ['☕👩‍👩‍👧', 2, 'free'], ['two\\r\\nlines', 3, 2], ['Cafe\\u0301', 4, 3],
          ]).then.all_is_well();
        });
        scenario('a vertical header', async ({ given }) => {
          await given.the_customer_is({ name: 'Ada', age: 36 }).and.the_prices_of_the_coffees_are([]).then.all_is_well();
        });`),
      'contexts.spec.ts': spec(`
        const Shopping = tag('shopping');
        const Issue = tag('issue', { parents: [Shopping], color: 'teal', link: (id) => 'https://tracker.example/' + id });
        scenario.story({ title: 'Records', asA: 'archivist', iWant: 'to fetch records', soThat: 'nothing is lost' });
        scenario.describe('Given an existing record', () => {
          scenario.beforeEach(({ given }) => given.a_book_with_id('7'));
          scenario.describe('When it is fetched', { tag: '@api' }, () => {
            scenario('it goes to bob@example.com @smoke', about({ tags: [Issue(42)] }), ({ then }) => then.all_is_well());
            scenario.skip('it is archived', ({ then }) => then.all_is_well());
          });
        });
        scenario('evidence', ({ when }) => when.step('it is saved', async () => {
          await attach.json('the order', { id: 7 });
          await attach.image('the cover', Buffer.from('89504e470d0a1a0a00', 'hex'));
        }).then.all_is_well());`),
    },
    [],
    { BROKEN: '1' },
  );

  test('right-aligns keywords, and marks every step that did not pass', () => {
    expect(printed(run.project, 'A premium customer')).toBe(`
 A premium customer can order a book early

   Given a book with id 123
    With official release in 30 days
     And a premium customer
    When the customer orders the book (failed)
    Then the library contains book 123 (skipped)
`);
  });

  test('starts with the totals', () => {
    expect(textOf(run.project).split('\n\n')[0]).toBe(`15 scenarios: 2 failed, 2 pending, 1 skipped, 10 passed
Playwright counts 15 tests: 2 failed, 3 skipped, 10 passed`);
  });

  test('leaves out a hidden step, unless it failed', () => {
    expect(printed(run.project, 'A hidden step passes')).toBe(`
 A hidden step passes its keyword on

    When a number 1
    Then all is well
`);
    expect(printed(run.project, 'A hidden step fails')).toBe(`
 A hidden step fails

   Given a number 1
     And the cache is cleared true (failed)
    Then all is well (skipped)
`);
  });

  test('indents nested steps', () => {
    expect(printed(run.project, 'Nested steps')).toBe(`
 Nested steps

   Given a basket of 2 books
           a number 2
           And a premium customer
    Then all is well
`);
  });

  test("prints descriptions, comments, sections, ad-hoc steps and the user's intro words", () => {
    expect(printed(run.project, 'Comments and sections')).toBe(`
 Comments and sections

   Prices are **net**.
   Always.

     Given a number 30 [the last day]
      Then all is well

   The next morning

      When the page is reloaded
      Then all is well
   However all is well
`);
  });

  test('shows what is pending, and why', () => {
    expect(printed(run.project, 'A pending step')).toBe(`
 A pending step

   Given a gift card (pending)
    Then all is well

   Reason: No gift cards yet
`);
    expect(printed(run.project, 'A pending scenario')).toBe(`
 A pending scenario

   Given a number 1 (pending)
    Then all is well (pending)

   Reason: Planned for spring
`);
    expect(scenarioOf(run.project, 'a pending step').status).toBe('pending');
    expect(run.project.test('a pending step').status).toBe('skipped');
  });

  test('keeps an argument of several lines under its sentence, and control characters out of the terminal', () => {
    expect(printed(run.project, 'An argument of several')).toBe(`
 An argument of several lines

   Given a number one
         two␈
    Then all is well
`);
  });

  test('draws a table, with numbers to the right', () => {
    expect(printed(run.project, 'Coffee')).toBe(`
 Coffee

   Given the prices of the coffees are

     | name       | price in EUR |
     +------------+--------------+
     | Espresso   |            2 |
     | Cappuccino |          2.5 |

    Then all is well
`);
  });

  test('lines up wide characters and emoji, and gives a cell with line breaks several lines', () => {
    expect(printed(run.project, 'Wide cells')).toBe(`
 Wide cells

   Given the prices of the coffees are

     | name  |    n | mixed |
     +-------+------+-------+
     | 抹茶  | -100 | 1     |
     | ☕👩‍👩‍👧  |    2 | free  |
     | two   |    3 | 2     |
     | lines |      |       |
     | Cafe\u0301  |    4 | 3     |

    Then all is well
`);
  });

  test('draws no rule for a vertical header, and no table for an empty array', () => {
    expect(printed(run.project, 'A vertical header')).toBe(`
 A vertical header

   Given the customer is

     | name | Ada |
     | age  | 36  |

     And the prices of the coffees are
    Then all is well
`);
  });

  test('heads scenarios with their contexts and story, and starts them with their background', () => {
    expect(textOf(run.project)).toContain(`
contexts.spec.ts › Given an existing record › When it is fetched

 Story: Records
   As an archivist
   I want to fetch records
   So that nothing is lost

 It goes to bob@example.com @smoke

   Given a book with id 7
    Then all is well

   Tags: @issue:42 @shopping @api @smoke

 It is archived (skipped)

   Tags: @api

contexts.spec.ts

 Evidence
`);
    const [attempt] = executionOf(run.project, 'it goes to bob@example.com @smoke').attempts;
    expect(attempt!.entries.map((entry) => entry.kind === 'step' && entry.background)).toEqual([true, undefined]);
  });

  test("gives a scenario that never ran its neighbours' story", () => {
    const [story, ...others] = reportOf(run.project).stories;
    expect([story!.title, others]).toEqual(['Records', []]);
    expect(scenarioOf(run.project, 'it is archived').story).toBe(story!.id);
    expect(scenarioOf(run.project, 'coffee').story).toBeUndefined();
  });

  test('lists tags with their parents, and never the tail of an e-mail address', () => {
    expect(reportOf(run.project).tags).toEqual([
      { id: '@api', name: 'api' },
      {
        id: '@issue:42',
        name: 'issue',
        value: '42',
        color: 'teal',
        link: 'https://tracker.example/42',
        parents: ['@shopping'],
      },
      { id: '@shopping', name: 'shopping' },
      { id: '@smoke', name: 'smoke' },
    ]);
  });

  test("copies a step's attachments into the folder", () => {
    const [step] = executionOf(run.project, 'evidence').attempts[0]!.entries;
    const [order, cover] = step!.kind === 'step' ? step!.attachments! : [];
    expect(order).toMatchObject({ title: 'the order', text: '{\n  "id": 7\n}' });
    expect(run.project.json(`stages-report/${order!.path}`)).toEqual({ id: 7 });
    expect(cover).toMatchObject({ title: 'the cover', contentType: 'image/png', inline: true, size: 9 });
    expect(cover!.path).toMatch(/^attachments\/the-cover-[0-9a-f]{16}\.png$/);
  });

  test('shows honesty warnings in the text and the console', () => {
    expect(printed(run.project, 'An unchecked outcome')).toMatch(
      /\n {3}Warning: .*assert[^]*\(steps\.spec\.ts:31\)\n$/,
    );
    expect(run.output).toMatch(/\n {2}Warning: .*assert[^]*\(steps\.spec\.ts:31\)\n/);
  });

  test('prints the failed scenarios, the totals and the path on the console', () => {
    expect(run.output).toContain(`
steps.spec.ts:2

 A premium customer can order a book early

   Given a book with id 123
    With official release in 30 days
     And a premium customer
    When the customer orders the book (failed)
    Then the library contains book 123 (skipped)

   Error: The shop is closed
   Run it again: npx playwright test steps.spec.ts:2
`);
    expect(run.output).not.toContain('Nested steps');
    expect(run.output).toContain(`
  15 scenarios: 2 failed, 2 pending, 1 skipped, 10 passed
  Playwright counts 15 tests: 2 failed, 3 skipped, 10 passed
  Report: stages-report/index.html
`);
  });
});

test.describe('options', () => {
  const ONE = {
    ...STAGES,
    'a.spec.ts': spec(
      `scenario('one', ({ given }) => given.a_number(1).and.a_number(2).when.the_customer_orders_the_book().then.all_is_well());`,
    ),
  };
  const withReport = (options: string, playwright = '') => ({
    ...ONE,
    'playwright.config.ts': config({ playwright, stages: `report: { ${options} }` }),
  });

  test("choose the language, the user's own keywords, the folder, the look, and all scenarios on the console", async ({
    project,
  }) => {
    project.write({
      ...withReport(
        `language: 'ja', keywords: { and: '&' }, console: 'all', outputFolder: 'out/docs', title: 'Bookshop', logo: 'logo.svg', stylesheet: 'brand.css'`,
      ),
      'logo.svg': '<svg/>',
      'brand.css': '\ufeffh1 { color: teal }',
    });
    const { output } = await project.run();
    const sentences = `
 One

     前提 a number 1
        & a number 2
     もし the customer orders the book
   ならば all is well
`;
    expect(project.read('out/docs/scenarios.txt')).toContain(sentences);
    expect(output).toContain(sentences);
    expect(output).toContain('Report: out/docs/index.html');
    const html = project.read('out/docs/index.html');
    expect(html).toContain('<title>Bookshop</title>');
    expect(html).toContain('data:image/svg+xml;base64,PHN2Zy8+');
    expect(html).toContain('<style>h1 { color: teal }</style>');
    expect(project.has('stages-report')).toBe(false);
  });

  test('that are wrong get their defaults and a warning, and none prints no scenario', async ({ project }) => {
    project.write(
      withReport(
        `language: 'xx', formats: ['pdf'], logo: 'gone.png', history: { runs: 0 }, console: 'none', folder: 'x'`,
      ),
    );
    const { output } = await project.run([], { BROKEN: '1' });
    expect(reportOf(project).run.notices).toEqual([
      expect.stringMatching(/^There is no report option folder\. They are: console, outputFolder, /),
      expect.stringMatching(
        /^There are no keywords for the language "xx"\. Choose from en, de, .*, or set the report option keywords\.$/,
      ),
      'The report option formats was ignored: it must be a list of text, json, html, markdown, summary, gherkin, cucumber, cucumber-files, messages, ctrf, failures, and is ["pdf"].',
      'The report option history.runs was ignored: it must be a whole number from 1 to 100, and is 0.',
      expect.stringMatching(/^The logo cannot be used: ENOENT.*gone\.png/),
    ]);
    expect(textOf(project)).toContain('   Given a number 1\n');
    expect(output).toContain('Warning: The logo cannot be used');
    expect(output).toContain('1 scenario: 1 failed');
    expect(output).not.toContain('(skipped)');
  });

  test("leave standard output to Playwright's JSON reporter when it writes there", async ({ project }) => {
    project.write(withReport('', `reporter: 'json',`));
    const { child, finished } = project.startPlaywright(['test']);
    let stdout = '';
    child.stdout!.on('data', (text) => (stdout += text));
    expect((await finished).output).toContain('1 scenario: 1 passed');
    expect(JSON.parse(stdout).stats.expected).toBe(1);
  });
});
