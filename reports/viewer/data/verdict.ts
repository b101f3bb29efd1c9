import type { Run, Status, StatusCounts } from '../../model/report-types.js';
import { totalOf } from './scenarios.js';
import { report } from './shown-report.js';
import { counted, figure } from './words.js';

interface Verdict {
  /** Gives the icon and the colour. It is `passed` only when something ran and nothing went wrong. */
  status: Status;
  label: string;
  headline: string;
}

export function verdictOf(
  run: Pick<Run, 'status' | 'dryRun' | 'errors' | 'missingShards'>,
  counts: StatusCounts,
): Verdict {
  const total = totalOf(counts);
  const all = counted(total, 'scenario');
  const some = (count: number): string => `${figure(count)} of ${all}`;
  const passed = counts.passed + counts['expected-failure'];
  const failed = (headline: string): Verdict => ({ status: 'failed', label: 'Run failed', headline });
  const idle = (label: string, headline: string): Verdict => ({ status: 'skipped', label, headline });

  if (run.status === 'timed-out') return { ...failed('The run timed out'), label: 'Run timed out' };
  if (run.status === 'interrupted' || (counts.interrupted > 0 && counts.failed === 0)) {
    return { status: 'interrupted', label: 'Run interrupted', headline: 'The run was interrupted' };
  }
  if (run.missingShards)
    return failed(`The run is incomplete${counts.failed > 0 ? `, and ${some(counts.failed)} failed` : ''}`);
  if (counts.failed > 0) return failed(`${some(counts.failed)} failed`);
  if (run.errors?.length) return failed('The run failed outside its scenarios');
  if (run.status !== 'passed') return failed('The run failed');
  if (run.dryRun) return idle('Dry run', `Dry run: ${all} listed, none run`);
  if (total === 0) return idle('Nothing ran', 'The run had no scenarios');
  if (counts.flaky > 0)
    return { status: 'flaky', label: 'Flaky run', headline: `${some(counts.flaky)} needed a retry` };
  if (passed === 0) return idle('Nothing passed', 'Every scenario is skipped or pending');
  const headline = passed < total ? some(passed) : total > 1 ? `All ${all}` : all;
  return { status: 'passed', label: 'Run passed', headline: `${headline} passed` };
}

export const verdict = verdictOf(report.run, report.totals.scenarios);
