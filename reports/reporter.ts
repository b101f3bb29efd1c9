import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FullConfig, FullResult, Reporter, Suite, TestCase, TestError } from '@playwright/test/reporter';
import { isFocused } from '../framework/playwright/standalone/focus.js';
import { commandLine } from '../framework/support/command-line.js';
import { type ReportOptions } from '../framework/record/report-options.js';
import { collectReport } from './collect/collect-report.js';
import { messageOf } from './files/read-json.js';
import { isIncomplete } from './model/queries.js';
import { publish } from './publish.js';
import { settingsOf } from './settings.js';
import { renderConsole } from './text/render-console.js';

/** Standard output, unless Playwright's JSON or JUnit reporter writes its document there. */
function consoleStream({ reporter }: FullConfig): NodeJS.WriteStream {
  const taken = reporter.some(([name, options]) => {
    const inEnvironment = ['FILE', 'NAME'].some((key) => process.env[`PLAYWRIGHT_${name.toUpperCase()}_OUTPUT_${key}`]);
    return (
      ['json', 'junit'].includes(name) &&
      !(options as { outputFile?: string } | undefined)?.outputFile &&
      !inEnvironment
    );
  });
  return taken ? process.stderr : process.stdout;
}

function isColoured(stream: NodeJS.WriteStream): boolean {
  const { FORCE_COLOR, NO_COLOR } = process.env;
  return FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : !NO_COLOR && Boolean(stream.isTTY);
}

/**
 * Writes `stages-report/`, and prints the failed scenarios as sentences. `withStages` adds it for you. Name it
 * yourself only to merge shards, or beside another `--reporter`.
 *
 * @example
 * npx playwright merge-reports --reporter playwright-stages/reporter blob-report
 */
export default class StagesReporter implements Reporter {
  readonly #options: ReportOptions;
  readonly #errors: TestError[] = [];
  #begun?: { config: FullConfig; suite: Suite };

  constructor(options: ReportOptions = {}) {
    this.#options = options;
  }

  /** It prints only at the end, so Playwright should still add a reporter that shows progress. */
  printsToStdio(): boolean {
    return false;
  }

  onBegin(config: FullConfig, suite: Suite): void {
    this.#begun = { config, suite };
  }

  onError(error: TestError): void {
    this.#errors.push(error);
  }

  async onEnd(result: FullResult): Promise<{ status: 'failed' } | undefined> {
    const { lists, merges } = commandLine();
    if (!this.#begun || lists) return undefined;
    try {
      await this.#report(this.#begun.config, this.#begun.suite.allTests(), result);
      return undefined;
    } catch (error) {
      // Only system errors explain themselves. Any other is our bug, and its stack belongs in the bug report.
      const detail = error instanceof Error && !('code' in error) ? error.stack : messageOf(error);
      process.stderr.write(
        `\nplaywright-stages could not write its report, so any report there is an older one.\n${detail}\n`,
      );
      // A merge takes no status from a reporter, and fails only when one throws.
      if (merges) throw error;
      return result.status === 'passed' ? { status: 'failed' } : undefined;
    }
  }

  async #report(config: FullConfig, tests: TestCase[], result: FullResult): Promise<void> {
    const settings = settingsOf(config, this.#options);
    // A focused test leaves all others out of the run.
    settings.filtered ||= tests.some(isFocused);
    const { report, attachments } = collectReport({
      ...settings,
      merged: commandLine().merges,
      configuredProjects: config.projects,
      tests,
      result,
      errors: this.#errors,
      shard: config.shard ?? undefined,
      partial: settings.filtered || settings.lacksShards,
    });
    const folder = await publish(report, attachments, settings);
    // A merge takes no status from a reporter, and ends the process with a code of its own.
    if (isIncomplete(report.run)) process.on('exit', (code) => (process.exitCode = code || 1));

    const stream = consoleStream(config);
    const path = relative(settings.cwd, join(folder, 'index.html'));
    const text = renderConsole(report, { show: settings.console, coloured: isColoured(stream), path });
    stream.write(text);
    // A merge exits without waiting for a slow reader of its pipe. UI mode's `write` never calls back.
    while (stream.writableLength > 0 && stream.writable) await sleep(10);
  }
}
