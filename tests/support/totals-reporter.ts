import type { FullConfig, Reporter, Suite } from '@playwright/test/reporter';

/** Gives the reason for each skipped test, and ends the output with one line of totals. */
export default class TotalsReporter implements Reporter {
  private suite?: Suite;

  onBegin(_config: FullConfig, suite: Suite) {
    this.suite = suite;
  }

  onEnd() {
    const tests = this.suite?.allTests() ?? [];
    const skipped = tests.filter((test) => test.outcome() === 'skipped');
    for (const test of skipped) {
      const reason = test.annotations.find(({ type }) => type === 'skip')?.description;
      if (reason) console.log(`skipped: ${test.title} (${reason})`);
    }
    const passed = tests.filter((test) => test.outcome() === 'expected').length;
    console.log(`${passed} passed, ${tests.length - passed - skipped.length} failed, ${skipped.length} skipped`);
  }
}
