import { blockadeOf } from '../../model/errors.js';
import { countOf, countsByKind, kindOf, totalOf } from '../../model/kinds.js';
import { capitalised, executionsOf, isIncomplete, type Gaps } from '../../model/queries.js';
import type { Run, Scenario, Status, Totals } from '../../model/report-types.js';
import { report } from './shown-report.js';
import { counted, figure } from './words.js';

interface RunResult {
  /** Gives the icon and the colour. It is `passed` only when something ran and nothing went wrong. */
  status: Status;
  label: string;
  headline: string;
}

/** @param listed A run in the history has none. */
export function runResultOf(
  run: Pick<Run, 'status' | 'dryRun' | 'errors'> & Gaps,
  totals: Omit<Totals, 'tests'>,
  listed: Scenario[] = [],
): RunResult {
  const kinds = countsByKind(totals);
  const [kind = 'scenario', counts = totals.scenarios] = kinds[0] ?? [];
  const total = totalOf(counts);
  const all = counted(total, kind);
  const any = (status: Status): boolean => countOf(totals, status) > 0;
  /** Such as `2 of 9 scenarios and 1 setup test`. */
  const those = (status: Status): string =>
    kinds
      .flatMap(([name, { [status]: count }]) =>
        !count ? [] : name === kind ? `${figure(count)} of ${all}` : counted(count, name),
      )
      .join(' and ');
  const passed = counts.passed + counts['expected-failure'];
  const failed = (headline: string): RunResult => ({ status: 'failed', label: 'Run failed', headline });
  const idle = (label: string, headline: string): RunResult => ({ status: 'skipped', label, headline });

  if (run.status === 'timed-out') return { ...failed('The run timed out'), label: 'Run timed out' };
  if (run.status === 'interrupted' || (any('interrupted') && !any('failed'))) {
    return { status: 'interrupted', label: 'Run interrupted', headline: 'The run was interrupted' };
  }
  if (isIncomplete(run))
    return failed(`The run is incomplete${any('failed') ? `, and ${those('failed')} failed` : ''}`);
  const blockade = blockadeOf(listed.filter((scenario) => kindOf(scenario) === kind));
  if (blockade?.count === countOf(totals, 'failed'))
    return failed(`${capitalised(blockade.cause)}, so ${those('failed')} could not begin`);
  if (any('failed')) return failed(`${those('failed')} failed`);
  if (run.errors?.length) return failed('The run failed outside its scenarios');
  if (run.status !== 'passed' && listed.flatMap(executionsOf).some(({ reran }) => reran))
    return failed(`${those('flaky')} failed, and passed in a rerun`);
  if (run.status !== 'passed') return failed('The run failed');
  if (run.dryRun) return idle('Dry run', `Dry run: ${all} listed, none run`);
  if (total === 0) return idle('Nothing ran', 'The run had no scenarios');
  if (any('flaky')) return { status: 'flaky', label: 'Flaky run', headline: `${those('flaky')} needed a retry` };
  if (any('known-issue'))
    return {
      status: 'known-issue',
      label: 'Known issues',
      headline: `No new failure, and a known issue in ${those('known-issue')}`,
    };
  if (passed === 0) return idle('Nothing passed', `Every ${kind} is skipped or pending`);
  const headline = passed < total ? `${figure(passed)} of ${all}` : total > 1 ? `All ${all}` : all;
  return { status: 'passed', label: 'Run passed', headline: `${headline} passed` };
}

export const runResult = runResultOf(report.run, report.totals, report.scenarios);
