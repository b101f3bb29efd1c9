import { countStatuses } from '../../reports/model/building.js';
import type { Attempt, Report, Scenario, Status } from '../../reports/model/report-types.js';

type Sketch = Partial<Scenario> & { status: Status; attempt?: Partial<Attempt> };

/** A report of scenarios with one attempt each, for tests of the pure parts. */
export function madeReport(sketches: Sketch[]): Report {
  const scenarios = sketches.map(({ attempt, ...sketch }, at): Scenario => {
    const { status } = sketch;
    const attempts: Attempt[] = [
      { status: status === 'failed' ? 'failed' : 'passed', duration: 1, entries: [], ...attempt },
    ];
    return {
      id: `${at}`,
      title: `scenario ${at}`,
      file: 'a.spec.ts',
      line: 1,
      duration: 1,
      cases: [{ status, executions: [{ status, attempts }] }],
      ...sketch,
    };
  });
  const counts = countStatuses(scenarios);
  const { passed, failed, flaky, interrupted, skipped } = counts;
  return {
    version: 1,
    title: 'Scenarios',
    language: 'en',
    keywords: { given: 'Given' },
    run: { status: failed ? 'failed' : 'passed', startedAt: '2026-01-01T00:00:00.000Z', duration: 1, projects: [''] },
    totals: { scenarios: counts, tests: { passed, failed, flaky, interrupted, skipped, didNotRun: 0 } },
    scenarios,
    stories: [],
    tags: [],
    failureGroups: [],
    resources: [],
    catalogue: [],
    trend: [],
  };
}
