import { some } from '../model/building.js';
import { digest } from '../model/digest.js';
import { targetOf } from '../model/queries.js';
import type { Execution, HistoryMark, Report, Scenario, Status, TrendPoint } from '../model/report-types.js';

export const HISTORY_VERSION = 1;

/** The stored format. It holds ids and figures, and no text of any scenario. */
export interface History {
  version: typeof HISTORY_VERSION;
  /** Oldest first. */
  runs: TrendPoint[];
  scenarios: Record<string, Track>;
}

/** One scenario's past. Both lists end at the last run, and start at the first that had the scenario. */
interface Track {
  /** One of {@link LETTERS} for each run, or `-` where the run did not have it. */
  statuses: string;
  /** What one test of it took in each run, or 0 where it did not pass. It can pass although some tests were skipped. */
  durations: number[];
  /** The tests that failed in its last failing run, if it has several. */
  failed?: string[];
}

export const LETTERS: Record<Status, string> = {
  failed: 'F',
  interrupted: 'I',
  flaky: 'K',
  'known-issue': 'U',
  pending: 'N',
  skipped: 'S',
  'expected-failure': 'X',
  passed: 'P',
};
const STATUS_OF = new Map(Object.entries(LETTERS).map(([status, letter]) => [letter, status as Status]));

const NO_TRACK: Track = { statuses: '', durations: [] };
const RUNS_THAT_SHOW_FLAKINESS = 10;
const CHANGES_THAT_ARE_FLAKY = 3;
const SLOWER = { times: 2, byMilliseconds: 500 };

/** Fewer scenarios cannot tell a slow machine from slow scenarios. */
const SCENARIOS_THAT_SHOW_PACE = 5;

interface Test {
  id: string;
  execution: Execution;
}

function testsOf({ cases }: Scenario): Test[] {
  return cases.flatMap(({ number, executions }) =>
    executions.map((execution) => ({ id: digest(`${number} ${targetOf(execution)}`).slice(0, 8), execution })),
  );
}

function median(values: number[]): number | undefined {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** The results that say whether the scenario worked. */
function verdictsOf({ statuses, durations }: Track): Status[] {
  return [...statuses].flatMap((letter, at) => {
    const status = durations[at] ? 'passed' : STATUS_OF.get(letter);
    return status && ['passed', 'flaky', 'failed', 'known-issue'].includes(status) ? [status] : [];
  });
}

/** What one test of the scenario took, or 0 if it did not pass. */
function passingTime(scenario: Scenario, track: Track = NO_TRACK): number {
  const tests = testsOf(scenario);
  const passed = tests.filter(({ execution }) => execution.status === 'passed');
  // With cases left out or skipped, a pass says nothing about the one that failed.
  if (scenario.cases.length < (scenario.totalCases ?? 1) || passed.length === 0) return 0;
  if (scenario.status === 'passed') return Math.max(1, Math.round(scenario.duration / tests.length));
  if (['failed', 'interrupted', 'flaky', 'known-issue'].includes(scenario.status)) return 0;
  const mayStillFail = ({ id, execution }: Test): boolean =>
    execution.status !== 'passed' && (track.failed?.includes(id) ?? true);
  if (verdictsOf(track).at(-1) === 'failed' && tests.some(mayStillFail)) return 0;
  const total = passed.flatMap(({ execution }) => execution.attempts).reduce((sum, { duration }) => sum + duration, 0);
  return Math.max(1, Math.round(total / passed.length));
}

/** What one test of the scenario takes when it passes. */
export function usualTime({ durations }: Track = NO_TRACK): number | undefined {
  return median(durations.filter(Boolean));
}

/** How many times its usual time the typical scenario took, and at least once. */
function paceOf({ scenarios }: Report, history: History): number {
  const ratios = scenarios.flatMap((scenario) => {
    const track = history.scenarios[scenario.id];
    const [now, usual] = [passingTime(scenario, track), usualTime(track)];
    return now && usual ? now / usual : [];
  });
  return ratios.length < SCENARIOS_THAT_SHOW_PACE ? 1 : Math.max(1, median(ratios) ?? 1);
}

function markScenario(scenario: Scenario, pace: number, track: Track = NO_TRACK): void {
  const earlier = [...track.statuses].flatMap((letter) => STATUS_OF.get(letter) ?? []);
  const verdicts = verdictsOf(track);
  const { status } = scenario;
  const now = passingTime(scenario, track);
  const passed = now > 0;

  const tonight: Status[] = passed ? ['passed'] : status === 'failed' ? [status] : [];
  const recent = [...verdicts, ...tonight].slice(-RUNS_THAT_SHOW_FLAKINESS);
  const changes = recent.filter((verdict, at) => at > 0 && verdict !== recent[at - 1]).length;
  const usual = usualTime(track) ?? Infinity;

  const applies: Record<HistoryMark, boolean> = {
    new: earlier.length === 0,
    'newly-failing': status === 'failed' && verdicts.at(-1) !== 'failed',
    fixed: passed && (verdicts.at(-1) === 'failed' || verdicts.at(-1) === 'known-issue'),
    flaky: status === 'flaky' || recent.includes('flaky') || changes >= CHANGES_THAT_ARE_FLAKY,
    slower: now >= usual * pace * SLOWER.times && now >= usual * pace + SLOWER.byMilliseconds,
  };
  scenario.marks = some((Object.keys(applies) as HistoryMark[]).filter((mark) => applies[mark]));
  scenario.earlier = some(earlier);
  if (applies.slower)
    scenario.usualDuration = usual * testsOf(scenario).filter(({ execution }) => execution.status === 'passed').length;
}

function lastPassingCommit({ runs }: History, { statuses, durations }: Track = NO_TRACK): string | undefined {
  const at = [...statuses].findLastIndex(
    (letter, run) => durations[run] || letter === LETTERS.passed || letter === LETTERS.flaky,
  );
  return at < 0 ? undefined : runs.at(at - statuses.length)?.commit;
}

/** Nothing for a scenario of one test, whose status says it all. */
function failedTestsOf(scenario: Scenario): string[] | undefined {
  const tests = testsOf(scenario);
  return tests.length > 1 ? tests.flatMap(({ id, execution }) => (execution.status === 'failed' ? id : [])) : undefined;
}

/** Gives the report its marks and the earlier part of its trend. The very first run has no marks. */
export function compareWithHistory(report: Report, history: History): void {
  report.trend = [...history.runs];
  if (history.runs.length === 0 || report.run.dryRun) return;
  const pace = paceOf(report, history);
  for (const scenario of report.scenarios) {
    const track = history.scenarios[scenario.id];
    markScenario(scenario, pace, track);
    if (scenario.status === 'failed') scenario.lastPassedAt = lastPassingCommit(history, track);
  }
  const lost = report.scenarios.reduce((sum, { duration }) => sum + duration, 0) * (1 - 1 / pace);
  if (pace >= SLOWER.times && lost >= SLOWER.byMilliseconds) report.run.slowerBy = Math.round(pace * 10) / 10;
}

/** The part of the history before a run. That is all of it, unless the same blobs are merged a second time. */
export function historyBefore(history: History, startedAt: string): History {
  const at = history.runs.findIndex((run) => run.startedAt === startedAt);
  if (at < 0) return history;
  const end = at - history.runs.length;
  const tracks = Object.entries(history.scenarios).map(([id, { statuses, durations, failed }]) => [
    id,
    { failed, statuses: statuses.slice(0, end), durations: durations.slice(0, end) },
  ]);
  return { ...history, runs: history.runs.slice(0, at), scenarios: Object.fromEntries(tracks) as History['scenarios'] };
}

/** Adds a run, and keeps the last `limit`. A scenario is forgotten once none of them has it. */
export function withRun(history: History, { run, totals, scenarios }: Report, limit: number): History {
  const current = new Map(scenarios.map((scenario) => [scenario.id, scenario]));
  const tracks: History['scenarios'] = {};
  for (const id of new Set([...current.keys(), ...Object.keys(history.scenarios)])) {
    const [scenario, track] = [current.get(id), history.scenarios[id]];
    const statuses = ((track?.statuses ?? '') + (scenario ? LETTERS[scenario.status] : '-')).slice(-limit);
    const durations = [...(track?.durations ?? []), scenario ? passingTime(scenario, track) : 0].slice(-limit);
    const failed =
      scenario?.status === 'failed' ? failedTestsOf(scenario) : durations.at(-1) ? undefined : track?.failed;
    if (/[^-]/.test(statuses)) tracks[id] = { statuses, durations, ...(failed && { failed }) };
  }
  const { startedAt, duration, status, source } = run;
  const point = {
    startedAt,
    duration,
    status,
    scenarios: totals.scenarios,
    ...(source?.commit && { commit: source.commit }),
  };
  return { version: HISTORY_VERSION, runs: [...history.runs, point].slice(-limit), scenarios: tracks };
}
