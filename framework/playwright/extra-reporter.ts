import type { ReporterDescription } from '@playwright/test';
import { commandLine } from '../support/command-line.js';
import { setLastingReporter } from './standalone/variables.js';

/** Adds a reporter that `--reporter` does not take away. The reporter must call `clearLastingReporter`. */
export function withLastingReporter(reporters: ReporterDescription[], path: string): ReporterDescription[] {
  if (!commandLine().namesReporters) return [...reporters, [path]];
  if (!setLastingReporter(path))
    throw new Error('balanceShards cannot work with both --reporter and PW_TEST_REPORTER. Use --add-reporter instead.');
  return reporters;
}
