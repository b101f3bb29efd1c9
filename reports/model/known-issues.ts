/** The known issues of a run. The HTML viewer bundles this too. */
import { indexBy } from './building.js';
import type { KnownIssue, Scenario } from './report-types.js';

export interface IssueStanding {
  issue: KnownIssue;
  scenarios: Scenario[];
  /** `unneeded` when all its scenarios passed, and `unseen` when none showed it for another reason. */
  state: 'expired' | 'unneeded' | 'occurs' | 'unseen';
}

function stateOf({ link, expired }: KnownIssue, scenarios: Scenario[]): IssueStanding['state'] {
  const passes = ({ status, cases, totalCases = 1 }: Scenario): boolean =>
    status === 'passed' && cases.length >= totalCases;
  if (scenarios.every(passes)) return 'unneeded';
  if (expired) return 'expired';
  const executions = scenarios.flatMap(({ cases }) => cases.flatMap((one) => one.executions));
  return executions.some(({ status, reason }) => status === 'known-issue' && reason === link) ? 'occurs' : 'unseen';
}

/** Each issue once, however many scenarios have it. */
export function standingsOf(all: Scenario[]): IssueStanding[] {
  const byIssue = indexBy(all, ({ knownIssues = [] }) => new Set(knownIssues.map((issue) => JSON.stringify(issue))));
  return [...byIssue].map(([text, scenarios]) => {
    const issue = JSON.parse(text) as KnownIssue;
    return { issue, scenarios, state: stateOf(issue, scenarios) };
  });
}
