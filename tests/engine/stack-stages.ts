import { IMPORTS } from './reading.js';

/** Tests refer to its lines by number. */
export const STACK_STAGES = `${IMPORTS}
export class GivenStack extends stage({ stack: provided<number[]>() }) {
  a_stack() { this.stack = []; log('a stack'); }
  async a_slow_stack() { await new Promise((resolve) => setTimeout(resolve, 50)); this.a_stack(); }
  a_feature_that_is_off() { test.skip(true, 'off here'); }
}
export class WhenPushing extends stage({ stack: expected<number[]>() }) {
  an_item_is_pushed() { this.stack.push(1); log('pushed'); }
  async it_hangs() { await new Promise(() => {}); }
  a_string_is_thrown() { throw 'oops'; }
  async a_library_rejects() { await (await import('node:fs/promises')).readFile('missing.txt'); }
  it_fails_once() { expect(test.info().retry).toBe(1); }
}
export class ThenStack extends stage({ stack: expected<number[]>() }) {
  its_size_is(size: number) { log('checked'); expect(this.stack.length).toBe(size); }
  its_size_is_softly(size: number) { expect.soft(this.stack.length).toBe(size); }
  async its_size_is_later(size: number) { await new Promise((resolve) => setTimeout(resolve, 50)); this.its_size_is(size); }
  a_check_is_forgotten() { expect(1).toBe(1); this.never_ends(); }
  async never_ends() { await new Promise(() => {}); }
  an_assertion_is_forgotten() { expect.poll(() => 1, { timeout: 60_000 }).toBe(2); }
  protected override afterScenario() { log('cleaned up'); }
}
export const scenario = scenarios(test, { given: GivenStack, when: WhenPushing, then: ThenStack });
`;

export const USE_STACK = `${IMPORTS} import { scenario } from './stages';`;
