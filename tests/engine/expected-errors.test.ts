import { expect, sharedRun, test } from '../support/project.js';
import { errorsOf, IMPORTS, recordOf, stepsOf } from './reading.js';

const run = sharedRun({
  'a.spec.ts': `${IMPORTS}
    class When extends stage({ stack: expected() }) {
      async it_is_popped() { throw Object.assign(new RangeError('the stack is empty'), { code: 7 }); }
      nothing_happens() {}
      an_assertion_fails() { expect(1).toBe(2); }
      state_is_missing() { this.stack; }
    }
    class ThenCode extends ThenError { its_code_is(code) { expect(this.thrownError).toMatchObject({ code }); } }
    const scenario = scenarios(test, { when: When, then: ThenCode });
    scenario('checked', ({ when }) =>
      when.it_is_popped().expectingError().then.an_error_is_thrown(RangeError).and.an_error_is_thrown('is empty', /^the/).and.its_code_is(7));
    scenario('another class', ({ when }) => when.it_is_popped().expectingError().then.an_error_is_thrown(TypeError));
    scenario('another text', ({ when }) => when.it_is_popped().expectingError().then.an_error_is_thrown(RangeError, 'full'));
    scenario('no error', ({ when }) => when.nothing_happens().expectingError().then.an_error_is_thrown(Error));
    scenario('no error and no check', ({ when }) => when.nothing_happens().expectingError());
    scenario('unchecked', ({ when }) => when.it_is_popped().expectingError().and.it_is_popped().expectingError().then.an_error_is_thrown(Error));
    scenario('unmarked', ({ when }) => when.nothing_happens().then.an_error_is_thrown(Error));
    scenario('an assertion', ({ when }) => when.an_assertion_fails().expectingError().then.an_error_is_thrown(Error));
    scenario('missing state', ({ when }) => when.state_is_missing().expectingError().then.an_error_is_thrown(Error));`,
});

test('an expected error is checked by class, text or pattern', () => {
  expect(run.project.test('checked').status).toBe('expected');
  expect(stepsOf(run, 'checked')).toEqual([
    '    When it is popped',
    '    Then an error is thrown: RangeError',
    '     And an error is thrown: "is empty", /^the/',
    '     And its code is 7',
  ]);
  expect(recordOf(run, 'checked').warnings).toBeUndefined();
});

for (const [title, message] of Object.entries({
  'another class': 'Expected the error to be a TypeError, but it was RangeError: the stack is empty',
  'another text': 'Expected the error to contain "full", but it was RangeError: the stack is empty',
  'no error': '"When nothing happens" was expected to throw an error, but it ended without one.',
  'no error and no check': '"When nothing happens" was expected to throw an error, but it ended without one.',
  unchecked: '"When it is popped" threw an error that no step checked: RangeError: the stack is empty',
  unmarked: 'No earlier step was expected to throw. Mark the call: when.it_happens().expectingError()',
  'an assertion': 'expect(received).toBe(expected) // Object.is equality',
  'missing state': 'When.state_is_missing needs `stack`, but no earlier step provided it.',
})) {
  test(`the scenario fails for ${title}`, () => {
    expect(errorsOf(run, title)).toEqual([`Error: ${message}`]);
  });
}
