import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { AstBuilder, compile, GherkinClassicTokenMatcher, Parser } from '@cucumber/gherkin';
import { IdGenerator } from '@cucumber/messages';
import { Ajv } from 'ajv';
import fc from 'fast-check';
import { marked } from 'marked';
import { renderCucumberJson } from '../../reports/formats/cucumber-json.js';
import { renderGherkin } from '../../reports/formats/gherkin.js';
import { renderJobSummary, renderMarkdown } from '../../reports/formats/markdown.js';
import type { Step } from '../../reports/model/report-types.js';
import { ROOT } from '../support/paths.js';
import { config, expect, sharedRun, test } from '../support/project.js';
import { madeReport } from './made-report.js';
import { reportOf, spec, STAGES, textOf } from './support.js';

const SCHEMA = JSON.parse(readFileSync(join(ROOT, 'reports/model/report.schema.json'), 'utf8'));
const MARKUP = '</script><img src=x onerror=alert(1)> a|b *c* [d](e) `f` \\ &amp;';

function pickles(feature: string) {
  const newId = IdGenerator.incrementing();
  return compile(
    new Parser(new AstBuilder(newId), new GherkinClassicTokenMatcher()).parse(feature),
    'a.feature',
    newId,
  );
}

const tagsIn = (html: string) => [...new Set([...html.matchAll(/<(\w+)/g)].map((match) => match[1]))].sort();
const decoded = (html: string) =>
  html
    .replace(/<[^>]+>/g, '')
    .replace(
      /&(lt|gt|quot|#39|amp);/g,
      (_, name: string) => ({ lt: '<', gt: '>', quot: '"', '#39': "'", amp: '&' })[name]!,
    );

test.describe('every format', () => {
  const run = sharedRun(
    {
      ...STAGES,
      'playwright.config.ts': config({ stages: `report: { formats: ['markdown', 'summary', 'gherkin', 'cucumber'] }` }),
      'job-summary.md': 'An earlier step\n',
      'orders.spec.ts': spec(`
        const Issue = tag('issue', { link: (id) => 'https://tracker.example/' + id });
        scenario.story({ title: 'Orders', asA: 'customer', iWant: 'books' });
        scenario.describe('early', () => {
          scenario.each([{ days: 30, outcome: 'accepted' }, { days: 31, outcome: 'lost' }])('the window', ({ given }, { days, outcome }) =>
            given.a_book_released_in_$_days(days).with.a_premium_customer().then.the_order_is(outcome));
        });
        scenario('coffee', about({ tags: [Issue(42)], description: 'Prices are **net**.' }), ({ given }) =>
          given.the_prices_of_the_coffees_are([{ name: 'Espresso', price: 2 }]).and.a_basket_of_$_books(1).comment('just one')
            .when.step('it is saved', () => attach.text('note', 'hello')).then.all_is_well());
        scenario.skip('later', ({ then }) => then.all_is_well());
        scenario.fail('a known bug', ({ when }) => when.it_breaks('known'));`),
      '<b>x.spec.ts': spec(`
        const text = ${JSON.stringify(MARKUP)};
        scenario.story({ title: text, asA: text });
        scenario.describe(text, () => {
          const details = about({ tags: [tag('t', { link: 'javascript:alert(1)' })(text)], description: 'Scenario: <img src=x>\\n[x](javascript:alert(1))\\n\`\`\`' });
          scenario(text, details, async ({ given }) => {
            await given.a_number(text).comment(text).and.the_prices_of_the_coffees_are([[text], [text + '\\nmore']]);
            section(text);
            await given.step('saved', () => attach.data(text, text, 'text/html')).then.all_is_well();
            throw new Error('\`\`\`\\n' + text);
          });
        });`),
    },
    [],
    { GITHUB_STEP_SUMMARY: 'job-summary.md' },
  );
  const read = (name: string) => run.project.read(`stages-report/${name}`);

  test('report.json fits the published schema, which rejects a wrong status', () => {
    const validate = new Ajv().compile(SCHEMA);
    expect(validate(reportOf(run.project)), JSON.stringify(validate.errors)).toBe(true);
    expect(validate(JSON.parse(read('report.json').replace('"status":"skipped"', '"status":"green"')))).toBe(false);
  });

  test('Markdown reads as a page of a wiki', () => {
    expect(read('scenarios.md').replace(/-[0-9a-f]{16}\./g, '.')).toContain(`
## orders.spec.ts

### ✅ Coffee

> Prices are **net**.

- Given the prices of the coffees are

  | name | price |
  | --- | --: |
  | Espresso | 2 |

- And a basket of <b>1</b> books \\[just one\\]
  - a number <b>1</b>
  - And a premium customer
- When it is saved 📎 [note](attachments/note.txt)
- Then all is well

Tags: [@issue:42](https://tracker.example/42)
`);
  });

  test('the job summary has the totals and the failures, and is appended for GitHub', () => {
    const summary = read('summary.md');
    expect(run.project.read('job-summary.md')).toBe(`An earlier step\n${summary}`);
    expect(summary).toMatch(/^# ❌ Scenarios\n\n5 scenarios: 2 failed, 1 skipped, 1 failed as expected, 1 passed\n/);
    expect(summary).toContain('| <b>2</b> | <b>31</b> | <b>lost</b> | <b>Failed</b> |');
    expect(summary).not.toContain('Coffee');
  });

  test('Gherkin has features, rules and outlines that the official parser expands', () => {
    const feature = read('features/orders.feature');
    expect(feature.slice(feature.indexOf('Feature:'))).toBe(`Feature: Orders
  As a customer
  I want books

  @issue:42
  Scenario: Coffee
    Prices are **net**.
    Given the prices of the coffees are
      | name     | price |
      | Espresso | 2     |
    And a basket of 1 books
      # a number 1
      # a premium customer
      # just one
    When it is saved
    Then all is well

  # Skipped
  Scenario: Later

  # Failed as expected
  Scenario: A known bug
    When it breaks known
      # (failed)

  Rule: early

    # Failed
    Scenario Outline: The window
      Given a book released in <days> days
      And with a premium customer
      Then the order is <outcome>

      Examples:
        | days | outcome  |
        | 30   | accepted |
        # (failed)
        | 31   | lost     |
`);
    expect(
      pickles(feature)
        .at(-1)!
        .steps.map(({ text }) => text),
    ).toEqual(['a book released in 31 days', 'with a premium customer', 'the order is lost']);
  });

  test('Cucumber JSON has one scenario for each test, whose steps give its status', () => {
    const [markup, orders] = JSON.parse(read('cucumber.json'));
    const statuses = ({ name, steps }: { name: string; steps: { result: { status: string } }[] }) => [
      name,
      steps.map(({ result }) => result.status).join(' '),
    ];
    expect(orders).toMatchObject({ id: 'orders', uri: 'features/orders.feature', keyword: 'Feature', name: 'Orders' });
    expect(orders.elements.map(statuses)).toEqual([
      ['early › The window (Case 1: days = 30, outcome = accepted)', 'passed passed passed'],
      ['early › The window (Case 2: days = 31, outcome = lost)', 'passed passed failed'],
      ['Coffee', 'passed passed passed passed'],
      ['Later', 'skipped'],
      ['A known bug', 'pending'],
    ]);
    expect(orders.elements[1].steps[2]).toMatchObject({
      keyword: 'Then ',
      match: { location: 'Shop.the_order_is' },
      result: { error_message: expect.stringContaining('not.toBe') },
    });
    expect(orders.elements[2]).toMatchObject({
      tags: [{ name: '@issue:42' }],
      steps: [
        { rows: [{ cells: ['name', 'price'] }, { cells: ['Espresso', '2'] }] },
        {},
        { embeddings: [{ mime_type: 'text/plain', data: 'aGVsbG8=' }] },
        {},
      ],
    });
    expect(markup.elements[0].steps.at(-1)).toMatchObject({ name: 'outside any step', result: { status: 'failed' } });
  });

  test('keeps markup as text', () => {
    expect(textOf(run.project)).toContain(`   Given a number ${MARKUP} [${MARKUP}]\n`);
    expect(read('index.html')).not.toContain('<img src=x');
    expect(JSON.parse(read('cucumber.json'))[0].elements[0].steps).toMatchObject([
      { name: `a number ${MARKUP}` },
      {},
      { embeddings: [{ mime_type: 'text/plain' }] },
      {},
      {},
    ]);

    const [pickle, ...others] = pickles(read('features/_b_x.feature'));
    expect([pickle!.name, pickle!.tags.length, pickle!.steps[0]!.text, others]).toEqual([
      MARKUP,
      1,
      `a number ${MARKUP}`,
      [],
    ]);
    expect(pickle!.steps[1]!.argument!.dataTable!.rows.map(({ cells }) => cells.map(({ value }) => value))).toEqual([
      [MARKUP],
      [`${MARKUP}\nmore`],
    ]);

    for (const name of ['scenarios.md', 'summary.md']) {
      const html = marked.parse(read(name), { async: false });
      expect(html).not.toMatch(/<img|<\/script|<em>|href="(javascript|e)/);
      expect(decoded(/<th>(.*)<\/th>/.exec(html)![1]!)).toBe(MARKUP);
      expect(decoded(html)).toContain(`Given a number ${MARKUP} [${MARKUP}]`);
      expect(decoded(html)).toContain('<b>x.spec.ts');
    }
  });
});

test('the stored schema is that of the types, and is in the package', () => {
  const run = (command: string, args: string[]) =>
    JSON.parse(execFileSync(command, args, { cwd: ROOT, encoding: 'utf8' }));
  expect(run(process.execPath, ['tools/report-schema.mjs']), 'Run: npm run schema').toEqual(SCHEMA);
  const { files, exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(files).toContain('reports/model/report.schema.json');
  expect(exports['./report.schema.json']).toBe('./reports/model/report.schema.json');
});

test('any text gives Gherkin that parses, and Markdown with no markup but ours', () => {
  const pieces = [...'a \n\r\t|\\#@*_<>[]()!`~-=+&:"', '```', '"""', 'Given ', 'Examples:', '1.', '<i>', '    '];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((parts) => parts.join(''));
  fc.assert(
    fc.property(text, text, text, (one, two, three) => {
      const step: Step = {
        kind: 'step',
        phase: 'given',
        words: [one, { text: two, argument: 'x' }, three],
        comment: two,
        status: 'passed',
      };
      const entries = [
        {
          ...step,
          tables: [
            {
              argument: 't',
              header: 'horizontal' as const,
              rows: [
                [one, two],
                [two, three],
              ],
            },
          ],
          steps: [step],
        },
      ];
      const sketch = {
        title: one,
        file: two,
        contexts: [three],
        tags: [`@${two}`],
        status: 'passed' as const,
        attempt: { entries },
      };
      const [[path, feature]] = renderGherkin(madeReport([{ ...sketch, description: three + one }])) as [
        [string, string],
      ];
      expect(path).toMatch(/^features\/[\w.-]+\.feature$/);
      expect(
        pickles(feature).map(({ tags, steps }) => [
          tags.length,
          steps.length,
          steps[0]!.argument!.dataTable!.rows[1]!.cells.length,
        ]),
      ).toEqual([[1, 1, 2]]);

      const html = marked.parse(renderMarkdown(madeReport([sketch])), { async: false });
      const ours = ['b', 'br', 'h1', 'h2', 'h3', 'li', 'p', 'table', 'tbody', 'td', 'th', 'thead', 'tr', 'ul'];
      expect(tagsIn(html).filter((tag) => !ours.includes(tag!))).toEqual([]);
      expect([html.match(/<td/g)?.length, html.match(/<li/g)?.length]).toEqual([2, 2]);
    }),
    { seed: 11, numRuns: 300 },
  );
});

test("a job summary stays within GitHub's limit, and says what it left out", () => {
  const attempt = { errors: [{ message: `${'ü'.repeat(200)}\n`.repeat(30) }] };
  const summary = renderJobSummary(madeReport(Array.from({ length: 200 }, () => ({ status: 'failed', attempt }))));
  expect(Buffer.byteLength(summary)).toBeLessThan(2 ** 20);
  expect(summary).toMatch(/\nThe report has \d+ more failed scenarios\.\n$/);
});

test('a run that failed outside any scenario is red in Markdown and Cucumber JSON too', () => {
  const report = madeReport([{ status: 'passed' }]);
  report.run = { ...report.run, status: 'failed', errors: [{ message: 'No teardown' }] };
  expect(renderMarkdown(report)).toMatch(
    /^# ❌ Scenarios\n\n1 scenario: 1 passed\n\nThe run failed\.\n[^]*No teardown/,
  );
  expect(JSON.parse(renderCucumberJson(report, () => undefined))[0].elements[0].steps[0].result).toEqual({
    status: 'failed',
    error_message: 'No teardown',
  });
});
