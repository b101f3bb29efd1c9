import { some } from '../model/building.js';
import type { HistoryMark, Report, Scenario, Status, TrendPoint } from '../model/report-types.js';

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
  /** What one test of it took in each run, or 0 where it did not pass. */
  durations: number[];
}

export const LETTERS: Record<Status, string> = {
  failed: 'F',
  interrupted: 'I',
  flaky: 'K',
  pending: 'N',
  skipped: 'S',
  'expected-failure': 'X',
  passed: 'P',
};
const STATUS_OF = new Map(Object.entries(LETTERS).map(([status, letter]) => [letter, status as Status]));

const RUNS_THAT_SHOW_FLAKINESS = 10;
const CHANGES_THAT_ARE_FLAKY = 3;
const SLOWER = { times: 2, byMilliseconds: 500 };

function testCount({ cases }: Scenario): number {
  return cases.reduce((count, { executions }) => count + executions.length, 0);
}

function markScenario(scenario: Scenario, track: Track | undefined): void {
  const earlier = [...(track?.statuses ?? '')].flatMap((letter) => STATUS_OF.get(letter) ?? []);
  const verdicts = earlier.filter((status) => ['passed', 'flaky', 'failed'].includes(status));
  const { status } = scenario;
  // With cases left out, a pass says nothing about the one that failed.
  const passed = status === 'passed' && scenario.cases.length >= (scenario.totalCases ?? 1);

  const recent = [...verdicts, ...(passed || status === 'failed' ? [status] : [])].slice(-RUNS_THAT_SHOW_FLAKINESS);
  const changes = recent.filter((verdict, at) => at > 0 && verdict !== recent[at - 1]).length;
  const times = (track?.durations ?? []).filter(Boolean).sort((a, b) => a - b);
  const usual = times[Math.floor(times.length / 2)] ?? Infinity;
  const now = scenario.duration / testCount(scenario);

  const applies: Record<HistoryMark, boolean> = {
    new: earlier.length === 0,
    'newly-failing': status === 'failed' && verdicts.at(-1) !== 'failed',
    fixed: passed && verdicts.at(-1) === 'failed',
    flaky: status === 'flaky' || recent.includes('flaky') || changes >= CHANGES_THAT_ARE_FLAKY,
    slower: passed && now >= usual * SLOWER.times && now >= usual + SLOWER.byMilliseconds,
  };
  scenario.marks = some((Object.keys(applies) as HistoryMark[]).filter((mark) => applies[mark]));
  scenario.earlier = some(earlier);
  if (applies.slower) scenario.usualDuration = usual * testCount(scenario);
}

/** Gives the report its marks and the earlier part of its trend. The very first run has no marks. */
export function compareWithHistory(report: Report, history: History): void {
  report.trend = [...history.runs];
  if (history.runs.length === 0 || report.run.dryRun) return;
  for (const scenario of report.scenarios) markScenario(scenario, history.scenarios[scenario.id]);
}

/** The part of the history before a run. That is all of it, unless the same blobs are merged a second time. */
export function historyBefore(history: History, startedAt: string): History {
  const at = history.runs.findIndex((run) => run.startedAt === startedAt);
  if (at < 0) return history;
  const end = at - history.runs.length;
  const tracks = Object.entries(history.scenarios).map(([id, { statuses, durations }]) => [
    id,
    { statuses: statuses.slice(0, end), durations: durations.slice(0, end) },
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
    const duration =
      scenario?.status === 'passed' ? Math.max(1, Math.round(scenario.duration / testCount(scenario))) : 0;
    if (/[^-]/.test(statuses))
      tracks[id] = { statuses, durations: [...(track?.durations ?? []), duration].slice(-limit) };
  }
  const point = { startedAt: run.startedAt, duration: run.duration, status: run.status, scenarios: totals.scenarios };
  return { version: HISTORY_VERSION, runs: [...history.runs, point].slice(-limit), scenarios: tracks };
}
