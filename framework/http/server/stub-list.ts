import { counted } from '../../support/counted.js';
import { withParams } from '../call.js';
import { matcherOf, type Matcher } from '../criteria.js';
import type { Reply, StubPlan, Turn } from '../service-calls.js';
import type { HttpCall } from '../types.js';

/** Gets the reply of a stub's function. */
export type Ask = (request: { id: number; stub: number; turn: number }, call: HttpCall) => Promise<Reply>;

interface Stub {
  plan: StubPlan;
  matcher: Matcher;
  used: number;
}

/** The number of the turn that the stub's next call gets, unless it is used up. */
function nextTurn({ plan: { turns }, used }: Stub): number | undefined {
  let given = 0;
  const index = turns.findIndex(({ times }, at) => (given += times ?? (at === turns.length - 1 ? Infinity : 1)) > used);
  return index < 0 ? undefined : index;
}

/** The stubs of one scenario, or the standing ones. */
export class StubList {
  readonly #stubs = new Map<number, Stub>();
  readonly #ask: Ask;

  constructor(ask: Ask) {
    this.#ask = ask;
  }

  put(plan: StubPlan): void {
    const { used = 0, matcher = matcherOf(plan.route, plan.criteria) } = this.#stubs.get(plan.id) ?? {};
    this.#stubs.set(plan.id, { plan, matcher, used });
  }

  /** Uses up a turn of the newest stub that matches. */
  take(call: HttpCall): { turn: Turn; ask(id: number): Promise<Reply> } | undefined {
    for (const stub of [...this.#stubs.values()].reverse()) {
      const index = nextTurn(stub) ?? -1;
      const turn = stub.plan.turns[index];
      const params = turn && stub.matcher.match(call);
      if (!turn || !params) continue;
      stub.used++;
      return { turn, ask: (id) => this.#ask({ id, stub: stub.plan.id, turn: index }, withParams(call, params)) };
    }
    return undefined;
  }

  /** How often the stubs of each kind have answered. A `counted` one has a chain of replies, or `times`. */
  uses(): Record<'counted' | 'function', number> {
    const sum = (chosen: (turns: Turn[]) => boolean): number =>
      [...this.#stubs.values()].reduce((all, { plan, used }) => all + (chosen(plan.turns) ? used : 0), 0);
    return {
      counted: sum((turns) => turns.length > 1 || turns[0]?.times !== undefined),
      function: sum((turns) => turns[0]?.kind === 'ask'),
    };
  }

  /** Whether a stub matches the call, even one that is used up. */
  describes(call: HttpCall): boolean {
    return [...this.#stubs.values()].some(({ matcher }) => matcher.match(call));
  }

  /** Each stub, with why it did not take the call. */
  refusalsOf(call: HttpCall): { distance: number; describe(): string }[] {
    return [...this.#stubs.values()].reverse().map(({ matcher, used }) => ({
      distance: matcher.distanceTo(call),
      describe() {
        const misses = matcher.misses(call);
        const reasons = misses.length > 0 ? misses : [`it matches, but was set for ${counted(used, 'call')} only`];
        return [`${matcher.wanted}:`, ...reasons].join('\n  - ');
      },
    }));
  }
}
