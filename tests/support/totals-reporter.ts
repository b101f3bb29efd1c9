import type { FullConfig, Reporter, Suite } from '@playwright/test/reporter';
import { isForbiddenSkip } from './skips.js';

/** Gives the reason for each skipped test, fails the run for a forbidden skip, and ends with one line of totals. */
export default class TotalsReporter implements Reporter {
  private suite?: Suite;

  onBegin(_config: FullConfig, suite: Suite) {
    this.suite = suite;
  }

  async onEnd() {
    const tests = this.suite?.allTests() ?? [];
    let skipped = 0;
    let forbidden = 0;
    for (const test of tests.filter((test) => test.outcome() === 'skipped')) {
      const reason = test.annotations.find(({ type }) => type === 'skip')?.description;
      // `--list` and an interrupted run also leave tests that did not run, but those did not ask for it.
      if (test.expectedStatus === 'skipped' && isForbiddenSkip(reason)) {
        forbidden++;
        console.log(`failed, because STAGES_FORBID_SKIPS is set: ${test.title} (${reason ?? 'no reason is given'})`);
      } else {
        skipped++;
        if (reason) console.log(`skipped: ${test.title} (${reason})`);
      }
    }
    const passed = tests.filter((test) => test.outcome() === 'expected').length;
    console.log(`${passed} passed, ${tests.length - passed - skipped} failed, ${skipped} skipped`);
    return forbidden ? { status: 'failed' as const } : undefined;
  }
}
