import { expect, sharedRun, test } from '../support/project.js';
import { errorsOf, IMPORTS, logOf, textOf } from './reading.js';

const run = sharedRun({
  'hooks.spec.ts': `${IMPORTS}
    const at = async (name) => {
      log(name);
      if (test.info().title.includes('breaks ' + name)) throw new Error(name + ' broke');
      if (test.info().title.includes('hangs ' + name)) await new Promise(() => {});
    };
    class Logged extends stage({ thing: fixture() }) {
      protected beforeScenario() { return at(this.constructor.name + '.beforeScenario'); }
      protected beforeStage() { return at(this.constructor.name + '.beforeStage'); }
      protected afterStage() { return at(this.constructor.name + '.afterStage'); }
      protected afterScenario() { return at(this.constructor.name + '.afterScenario'); }
    }
    class A extends Logged { a() { return at('a'); } }
    class B extends Logged { b() { return at('b'); } }
    class Kid extends Logged { c() { return at('c'); } }
    class Parent extends stage({ kid: child(Kid) }, { extends: Logged }) { p() { return at('p'); } }
    class Often extends stage({}, { extends: Logged, everyVisit: true }) { o() { return at('o'); } }
    const base = test.extend({ thing: async ({}, use) => { await use(1); log('fixture gone'); } });
    const scenario = scenarios(base, { given: A, when: B });
    scenario('in order', ({ given }) => given.a().and.a().when.b().given.a());
    scenario('breaks a', ({ given }) => given.a().when.b());
    scenario('breaks A.beforeScenario', ({ given }) => given.a());
    scenario('breaks A.afterStage', ({ given }) => given.a().when.b());
    scenario('breaks b, breaks B.afterStage, breaks B.afterScenario', ({ given }) => given.a().when.b());
    scenario('no step', async ({ given }) => {});
    scenario('ad hoc', ({ given }) => given.a().and.step('x', () => log('x')).when.step('y', () => log('y')));
    scenarios(base, { given: [Parent, A] })('child', ({ given }) => given.p().and.kid.c().and.p().and.a());
    scenarios(base, { given: [Often, A] })('every visit', ({ given }) => given.o().and.a().and.o());
    scenarios(base, A)('one stage', ({ given }) => given.a().when.a().then.a());
    scenario.describe(() => {
      scenario.describe.configure({ timeout: 1500 });
      scenario('hangs B.afterScenario', ({ given }) => given.a());
    });`,
  'state.spec.ts': `${IMPORTS}
    class GivenBook extends stage({ book: provided(), count: provided() }) {
      #visits = 0;
      count = 10;
      a_book(book) { this.book = book; log('visit ' + ++this.#visits); }
      nothing() {}
    }
    class WhenOrdering extends stage({ book: expected(), voucher: optional(), count: expected() }) {
      it_is_read() { log(JSON.stringify([this.book, this.voucher, this.count])); }
    }
    class GivenUser extends stage({ user: provided({ guaranteed: true }) }) { a_user() { this.user = 'u'; } no_user() {} }
    const scenario = scenarios(test, { given: [GivenBook, GivenUser], when: WhenOrdering });
    scenario('falsy values', async ({ given }) => {
      for (const value of [0, '', false, null]) await given.a_book(value).when.it_is_read();
    });
    scenario('unset', ({ given }) => given.nothing().when.it_is_read());
    scenario('guarantee kept', ({ given }) => given.no_user().and.a_user().and.a_book(1));
    scenario('guarantee broken', ({ given }) => given.no_user().and.a_book(1));
    scenario('guarantee broken last', ({ given }) => given.no_user());
    scenarios(test, { when: WhenOrdering })('no provider', ({ when }) => when.it_is_read());`,
});

const START = ['A.beforeScenario', 'B.beforeScenario'];
const END = ['B.afterScenario', 'A.afterScenario', 'fixture gone'];
const withoutScenarioHooks = (title: string) => logOf(run, title).filter((line) => !/Scenario|fixture/.test(line));

test('hooks run once each, in order, while the fixtures are alive', () => {
  expect(logOf(run, 'in order')).toEqual([
    ...START,
    'A.beforeStage',
    'a',
    'a',
    'A.afterStage',
    'B.beforeStage',
    'b',
    'B.afterStage',
    'a',
    ...END,
  ]);
  expect(logOf(run, 'no step')).toEqual(['fixture gone']);
});

test('a skipped step starts no stage, and what was started is cleaned up', () => {
  expect(logOf(run, 'breaks a')).toEqual([...START, 'A.beforeStage', 'a', 'A.afterStage', ...END]);
  expect(logOf(run, 'breaks A.beforeScenario')).toEqual(['A.beforeScenario', 'A.afterScenario', 'fixture gone']);
});

test('a failed hook fails the scenario, and the report says where', () => {
  expect(logOf(run, 'breaks A.afterStage')).toEqual([...START, 'A.beforeStage', 'a', 'A.afterStage', ...END]);
  expect(errorsOf(run, 'breaks A.afterStage')).toEqual(['Error: A.afterStage broke']);
  expect(textOf(run, 'breaks A.afterStage')).toMatch(/Given a\n.*A\.afterStage \(failed\)\n +When b \(skipped\)/);
});

test('the first error stays first, and a failed clean-up stops no other', () => {
  const title = 'breaks b, breaks B.afterStage, breaks B.afterScenario';
  expect(errorsOf(run, title)).toEqual(['Error: b broke', 'Error: B.afterStage broke', 'Error: B.afterScenario broke']);
  expect(logOf(run, title).slice(-3)).toEqual(END);
});

test('a clean-up that hangs stops no other', () => {
  expect(errorsOf(run, 'hangs B.afterScenario')).toEqual(['Error: B.afterScenario exceeded its timeout of 1500ms.']);
  expect(logOf(run, 'hangs B.afterScenario').slice(-3)).toEqual(END);
});

test('an ad-hoc step leaves the last stage only under another keyword', () => {
  expect(withoutScenarioHooks('ad hoc')).toEqual(['A.beforeStage', 'a', 'x', 'A.afterStage', 'y']);
});

test('entering a child does not leave its parent', () => {
  expect(withoutScenarioHooks('child').join(' ')).toBe(
    'Parent.beforeStage p Kid.beforeStage c Kid.afterStage p Parent.afterStage A.beforeStage a A.afterStage',
  );
});

test('a stage can ask for hooks on every visit', () => {
  expect(withoutScenarioHooks('every visit').join(' ')).toBe(
    'Often.beforeStage o Often.afterStage A.beforeStage a A.afterStage Often.beforeStage o Often.afterStage',
  );
});

test('one class bound to several keywords is one instance', () => {
  expect(logOf(run, 'one stage').join(' ')).toBe(
    'A.beforeScenario A.beforeStage a a a A.afterStage A.afterScenario fixture gone',
  );
});

test('state is live, falsy values count as set, and nothing is left from the last scenario', () => {
  expect(logOf(run, 'falsy values')).toEqual([
    'visit 1',
    '[0,null,10]',
    'visit 2',
    '["",null,10]',
    'visit 3',
    '[false,null,10]',
    'visit 4',
    '[null,null,10]',
  ]);
  expect(logOf(run, 'guarantee kept')).toEqual(['visit 1']);
});

test('reading unset state names the state, the step and the providers', () => {
  expect(run.project.test('unset').errors[0]).toContain(
    'WhenOrdering.it_is_read needs `book`, but no earlier step provided it.\n' +
      'GivenBook provides it: start the scenario with one of its steps.',
  );
  expect(run.project.test('no provider').errors[0]).toContain('No bound stage provides it');
});

test('guaranteed state must be set on leaving the stage, the last one too', () => {
  const message = 'Error: GivenUser guarantees `user`, but the scenario left it with that unset.';
  expect(errorsOf(run, 'guarantee kept')).toEqual([]);
  expect(errorsOf(run, 'guarantee broken')).toEqual([message]);
  expect(logOf(run, 'guarantee broken')).toEqual([]);
  expect(errorsOf(run, 'guarantee broken last')).toEqual([message]);
});
