/**
 * The report as the page holds it. Most of a large report is the same few steps over and over, and the time to open
 * it goes with its size, so each distinct entry is stored once. The viewer bundles `unpack`.
 */
import type { Attempt, Entry, Report } from '../model/report-types.js';

/** `report` has attempts without entries, and `uses` has a list for each attempt, in order. */
export interface PackedReport {
  report: Report;
  entries: Entry[];
  uses: [entry: number, duration?: number][][];
}

function withAttempts(report: Report, change: (attempt: Attempt) => Attempt): Report {
  const scenarios = report.scenarios.map((scenario) => ({
    ...scenario,
    cases: scenario.cases.map((one) => ({
      ...one,
      executions: one.executions.map((execution) => ({ ...execution, attempts: execution.attempts.map(change) })),
    })),
  }));
  return { ...report, scenarios };
}

export function pack(whole: Report): PackedReport {
  const positions = new Map<string, number>();
  const entries: Entry[] = [];
  const uses: PackedReport['uses'] = [];
  const positionOf = (entry: Entry): number => {
    const key = JSON.stringify(entry);
    const position = positions.get(key) ?? entries.push(entry) - 1;
    positions.set(key, position);
    return position;
  };
  const use = (entry: Entry): [number, number?] => {
    if (entry.kind !== 'step') return [positionOf(entry)];
    // The page does not show the line of a call.
    const { duration, location, ...shared } = entry;
    return duration ? [positionOf(shared), duration] : [positionOf(shared)];
  };
  const report = withAttempts(whole, (attempt) => {
    uses.push(attempt.entries.map(use));
    // Nor does the page show when an attempt began.
    return { ...attempt, entries: [], startedAt: undefined };
  });
  return { report, entries, uses };
}

export function unpack({ report, entries, uses }: PackedReport): Report {
  let next = 0;
  return withAttempts(report, (attempt) => ({
    ...attempt,
    entries: (uses[next++] ?? []).map(([position, duration]) => ({ ...entries[position], duration }) as Entry),
  }));
}
