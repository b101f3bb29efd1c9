import ts from 'typescript';
import { expect, Project, test } from '../support/project.js';

const STAGES = `import type { Page } from '@playwright/test';
import { actorName, child, expected, fixture, format, optional, provided, stage, step } from 'playwright-stages';
export class GivenBook extends stage({ book: provided<{ id: string }>(), makeId: optional<() => string>() }) {
  a_book_with_id(id: string) { this.book = { id }; this.helper(); }
  @step({ format: [format.quoted, (days) => days.toFixed(0)] }) a_release(title: string, days: number) {}
  private helper() {}
  protected override async afterStage() {}
}
export class GivenCustomer extends stage() { a_customer() {} async a_count() { return 1; } }
export class WhenOrdering extends stage({ page: fixture<Page>(), book: expected<{ id: string }>() }) {
  async it_is_ordered() { await this.page.goto(this.book.id); }
}
export class Notification extends stage({ book: expected<{ id: string }>() }) { is_sent() {} containing(text: string) {} }
export class ThenOrder extends stage({ notification: child(Notification) }) { it_is_saved() { this.notification.is_sent(); } }
export class Shopper extends stage({ page: fixture<Page>(), name: actorName() }) { bids(amount: number) {} }
export class GivenShop extends stage({ catalogue: fixture<string[]>() }, { extends: GivenBook }) { a_shop() { this.catalogue.push(this.book.id); } }
`;

const HEAD = `import { test } from '@playwright/test';
import { about, actor, expected, fixture, format, scenarios, stage, step, tag, ThenError } from 'playwright-stages';
import { GivenBook, GivenCustomer, GivenShop, Shopper, ThenOrder, WhenOrdering } from './stages.js';
const scenario = scenarios(test, { given: [GivenBook, GivenCustomer], when: WhenOrdering, then: [ThenOrder, ThenError], actors: { alice: Shopper }, introWords: ['however'], fillerWords: ['the'] });
`;

const SOUND = `${HEAD}
scenario('all of the chain', about({ tags: [tag<number>('issue')(42)] }), async ({ given, when, then, page }) => {
  await given.a_book_with_id('1').comment('x').with.a_release('t', 1).however.the.a_customer().when.it_is_ordered().then.it_is_saved();
  await when.alice.bids(1).and.bids(2).and.it_is_ordered().expectingError().and.step('reload', () => page.reload());
  await then.notification.is_sent().containing('x').and.it_is_saved().and.an_error_is_thrown(RangeError, /x/);
});
scenario.extend<{ n: number }>({ n: 1 }).pending('extended', ({ given, n }) => given.a_release('t', n));
scenario.each([{ days: 1 }])('cases', ({ given }, { days }) => given.a_release('t', days));
scenario('results', async ({ given, when }) => {
  const count: number = await given.a_customer().and.a_count().comment('x');
  const [text]: [string] = await Promise.all([when.step('ad hoc', async () => 'text')]);
  const asBefore: Promise<void> = given.a_count();
  const alike: PromiseLike<void> = given.a_count();
  const later: Promise<number> = given.a_count().then((value) => value + 1).finally(() => {});
});
scenarios(test, { given: [GivenCustomer, GivenCustomer], then: GivenCustomer, actors: { clerk: actor([Shopper, GivenCustomer], { locale: 'de-DE' }) } })(
  'several stages', ({ when }) => when.clerk.bids(1).and.a_customer().and.bids(2));
{ class A extends stage() { x(a: number) {} } class B extends stage() { x(a: string) {} } scenarios(test, { given: A, then: B })('two keywords', ({ given }) => given.x(1).then.x('')); }
scenario.use({ scenarioOptions: { honesty: 'fail' } });
scenario.beforeEach(({ given }) => given.a_customer());
scenarios(test, GivenBook)('one stage', ({ then }) => then.a_book_with_id('1').when.a_release('t', 1));
scenarios(test.extend<{ catalogue: string[] }>({ catalogue: [] }), GivenShop)('inherited', ({ given }) => given.a_book_with_id('1').and.a_shop());
`;

const inScenario = (code: string) => `scenario('x', async ({ given, when, then }) => { await ${code}; });`;

const MISTAKES: Record<string, [code: string, message: string]> = {
  'a misspelt step': [inScenario(`given.a_bok_with_id('1')`), "Did you mean 'a_book_with_id'?"],
  'a wrong argument': [
    inScenario('given.a_book_with_id(1)'),
    "Argument of type 'number' is not assignable to parameter of type 'string'",
  ],
  'a step of another keyword': [
    inScenario('given.a_customer().and.it_is_ordered()'),
    "Property 'it_is_ordered' does not exist",
  ],
  'a hook as a step': [inScenario('given.afterStage()'), "Property 'afterStage' does not exist"],
  'a private method as a step': [inScenario('given.helper()'), "Property 'helper' does not exist"],
  'state as a step': [inScenario('given.makeId()'), "Property 'makeId' does not exist"],
  'an unknown actor': [inScenario('when.bob.bids(1)'), "Property 'bob' does not exist"],
  "a child's step without its name": [inScenario('then.is_sent()'), "Property 'is_sent' does not exist"],
  'a fixture that test lacks': ['scenarios(test, { given: GivenShop });', "test has no fixture 'catalogue'"],
  'a fixture that test lacks, with one stage': ['scenarios(test, GivenShop);', "test has no fixture 'catalogue'"],
  'a fixture of another type': [
    'class S extends stage({ page: fixture<number>() }) {} scenarios(test, S);',
    "the fixture 'page' has another type than a stage needs",
  ],
  'state that no stage provides': [
    'scenarios(test, { given: GivenCustomer, when: WhenOrdering });',
    "no bound stage provides 'book'",
  ],
  'state that a child lacks': ['scenarios(test, { then: [ThenOrder] });', "no bound stage provides 'book'"],
  'state of another type': [
    'class S extends stage({ book: expected<number>() }) {} scenarios(test, { given: GivenBook, then: S });',
    "'book' is provided with another type than a stage expects",
  ],
  'a result of another type': [
    inScenario('given.a_count().then((count: string) => count)'),
    "'number' is not assignable to type 'string'",
  ],
  'an awaited result of another type': [
    inScenario('0; const count: string = await given.a_count()'),
    "Type 'number' is not assignable to type 'string'",
  ],
  'the result of a step that must throw': [
    inScenario('0; const count: number = await given.a_count().expectingError()'),
    "Type 'void' is not assignable",
  ],
  'two stages with one step under one keyword': [
    'class A extends stage() { x() {} } class B extends stage() { x() {} } scenarios(test, { given: [A, GivenBook, B] });',
    "two stages under 'given' have the step 'x': rename one, or reach one stage through child()",
  ],
  "one step in two of an actor's stages": [
    'class A extends stage() { bids() {} } scenarios(test, { actors: { bob: actor([A, Shopper]) } });',
    "two stages of 'bob' have the step 'bids'",
  ],
  'a missing fixture, naming its stage': [
    'scenarios(test, { actors: { bob: actor([Shopper, GivenShop]) } });',
    'InTheStage<GivenShop>',
  ],
  'missing state, naming its stage': [
    'scenarios(test, { then: [ThenOrder, GivenCustomer] });',
    'InTheStage<Notification>',
  ],
  'a misspelt option of an actor': [`actor(Shopper, { local: 'de-DE' });`, "Did you mean to write 'locale'?"],
  'a formatter for another type': [
    'class S extends stage() { @step({ format: [format.not] }) x(name: string) {} }',
    "'string'",
  ],
  'a formatter too many': [
    'class S extends stage() { @step({ format: [format.quoted, format.quoted] }) x(name: string) {} }',
    "is not assignable to type 'undefined'",
  ],
  'a tag value that is not allowed': [
    `tag('size', { values: ['S', 'M'] })('XL');`,
    `Argument of type '"XL"' is not assignable`,
  ],
};

test.describe.configure({ mode: 'default' });
let project: Project;
let service: ts.LanguageService;

test.beforeAll(() => {
  const mistakes = Object.values(MISTAKES).map(([code], index) => [`mistake-${index}.ts`, HEAD + code]);
  const files: Record<string, string> = { 'stages.ts': STAGES, 'sound.ts': SOUND, ...Object.fromEntries(mistakes) };
  project = Project.create().write(files);
  service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({
      strict: true,
      noImplicitOverride: true,
      declaration: true,
      skipLibCheck: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.NodeNext,
    }),
    getScriptFileNames: () => Object.keys(files).map(project.path),
    getScriptVersion: () => '1',
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(ts.sys.readFile(file) ?? ''),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
});
test.afterAll(() => project.dispose());

const errorsIn = (file: string) =>
  service
    .getSemanticDiagnostics(project.path(file))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));

test('sound stages and scenarios compile', () => {
  expect([...errorsIn('stages.ts'), ...errorsIn('sound.ts')]).toEqual([]);
});

Object.entries(MISTAKES).forEach(([name, [, message]], index) => {
  test(`the compiler refuses ${name}`, () => {
    expect(errorsIn(`mistake-${index}.ts`)).toEqual([expect.stringContaining(message)]);
  });
});

for (const name of ['a_book_with_id', 'it_is_ordered', 'bids', 'containing']) {
  test(`go-to-definition and rename reach ${name} from a scenario`, () => {
    const [file, position] = [project.path('sound.ts'), SOUND.indexOf(`.${name}(`) + 2];
    const method = expect.objectContaining({
      fileName: project.path('stages.ts').replaceAll('\\', '/'),
      textSpan: { start: STAGES.indexOf(`${name}(`), length: name.length },
    });
    expect(service.getDefinitionAtPosition(file, position)).toEqual([method]);
    expect(service.findRenameLocations(file, position, false, false, {})).toContainEqual(method);
  });
}
