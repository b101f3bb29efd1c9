import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Report } from '../reports/model/report-types.js';
import { renderCatalogue } from '../reports/text/render-catalogue.js';
import { CommandError, type Command } from './command.js';
import { playwrightCli } from './playwright-cli.js';
import { readReport } from './read-report.js';

const usage = `Usage: playwright-stages steps [options] [arguments of playwright test]

Lists the steps of the bound stages, with their parameters, their source lines and how many scenarios use each.
It makes a dry run, so no step, browser or resource runs, and your report and history stay as they are.

  --unused  Only the steps that no scenario uses.
  --json    The catalogue as report.json has it.

Anything else goes to playwright test, such as --config FILE or --project NAME.`;

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Resolves to what Playwright printed. */
function runPlaywright(args: string[], env: NodeJS.ProcessEnv): Promise<string> {
  const child = spawn(process.execPath, [playwrightCli(), 'test', ...args], { env, stdio: ['ignore', 'pipe', 'pipe'] });
  const stop = (): void => void child.kill('SIGINT');
  for (const signal of SIGNALS) process.on(signal, stop);
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text: string) => (output += text));
  return new Promise<string>((resolve, reject) => child.on('error', reject).on('close', () => resolve(output))).finally(
    () => {
      for (const signal of SIGNALS) process.off(signal, stop);
    },
  );
}

async function dryRun(args: string[]): Promise<Report> {
  const scratch = mkdtempSync(join(tmpdir(), 'playwright-stages-steps-'));
  const reporter = fileURLToPath(new URL('reporter.js', import.meta.url));
  try {
    const output = await runPlaywright(
      [`--reporter=${reporter}`, `--output=${join(scratch, 'results')}`, '--retries=0', '--repeat-each=1', ...args],
      {
        ...process.env,
        STAGES_DRY_RUN: '1',
        STAGES_REPORT_FOLDER: scratch,
        GITHUB_STEP_SUMMARY: undefined,
        PLAYWRIGHT_LAST_RUN_OUTPUT_FILE: undefined,
      },
    );
    const file = join(scratch, 'report.json');
    if (!existsSync(file)) throw new CommandError(`Playwright could not make the dry run:\n\n${output.trim()}`);
    return readReport(file);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function run(args: string[]): Promise<number> {
  const report = await dryRun(args.filter((argument) => argument !== '--unused' && argument !== '--json'));
  const { errors, status } = report.run;
  if (errors)
    throw new CommandError(
      `Playwright could not make the dry run:\n\n${errors.map(({ message }) => message).join('\n\n')}`,
    );
  if (status === 'interrupted' || status === 'timed-out')
    throw new CommandError('The dry run was stopped before its end.');

  const onlyUnused = args.includes('--unused');
  const listed = report.catalogue.filter(({ uses }) => !onlyUnused || uses === 0);
  process.stdout.write(
    args.includes('--json') ? `${JSON.stringify(listed, null, 2)}\n` : renderCatalogue(listed, report),
  );
  const unread = report.scenarios.filter(({ status }) => status === 'failed');
  for (const { title, file, line } of unread) {
    console.error(`Warning: "${title}" (${file}:${line}) failed in the dry run, so its later steps are not counted.`);
  }
  return 0;
}

export const steps: Command = { usage, run };
