import type { Hooks } from '../../resources/hooks.js';
import type { StubList } from './stub-list.js';
import type { Switchboard } from './switchboard.js';

/**
 * A standing stub can remember the calls of an earlier run: a chain by its place, and a function in its variables. To
 * make the stubs anew would not do, because the application may hold on to what they gave it, such as keys.
 */
export function startingAgainWhenWorn(standing: StubList, switchboard: Switchboard): Hooks {
  /** The calls to functions that a cold run has too, since the applications made them as they started. */
  let ofStarts = 0;
  return {
    afterDependantStart() {
      if (!switchboard.hasHadScenario) ofStarts = standing.uses().function;
    },
    beforeRun({ isWarm }) {
      const uses = standing.uses();
      if (uses.counted) return 'a standing stub has moved on in its replies';
      return isWarm && uses.function > ofStarts ? "a standing stub's function may remember its calls" : undefined;
    },
  };
}
