import type { VNode } from 'preact';
import { standingsOf, type IssueStanding } from '../../model/known-issues.js';
import type { Scenario } from '../../model/report-types.js';
import { ExternalLink } from '../parts/external-link.js';

export function standingText({ issue: { until, error }, state }: IssueStanding): string {
  return {
    unneeded: 'It no longer fails, so the mark seems no longer needed.',
    expired: `It was excused only until ${until}.`,
    occurs: `An error that matches ${error} does not fail the run${until ? ` until ${until}` : ''}.`,
    unseen: `It excused nothing in this run. It matches only ${error}, and never in a retry or a timeout of the whole scenario.`,
  }[state];
}

export function IssueNotes({ scenario }: { scenario: Scenario }): VNode[] {
  return standingsOf([scenario]).map((standing) => (
    <p class="note" data-status="known-issue">
      Known issue <ExternalLink href={standing.issue.link}>{standing.issue.link}</ExternalLink>.{' '}
      {standingText(standing)}
    </p>
  ));
}
