import type { ReporterDescription } from '@playwright/test';
import { commandLine } from '../support/command-line.js';

/**
 * Adds a reporter that `--reporter` does not take away. Playwright has only an unpublished variable for that, which
 * the reporter must clear again, or the processes that the run starts would inherit it.
 */
export function withLastingReporter(reporters: ReporterDescription[], path: string): ReporterDescription[] {
  if (!commandLine().namesReporters) return [...reporters, [path]];
  if ((process.env.PW_TEST_REPORTER ??= path) !== path)
    throw new Error('balanceShards cannot work with both --reporter and PW_TEST_REPORTER. Use --add-reporter instead.');
  return reporters;
}
