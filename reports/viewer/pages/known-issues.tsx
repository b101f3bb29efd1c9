import type { VNode } from 'preact';
import { standingsOf, type IssueStanding } from '../../model/known-issues.js';
import { report } from '../data/shown-report.js';
import { Badge } from '../parts/badge.js';
import { ExternalLink } from '../parts/external-link.js';
import { Gradual } from '../parts/gradual.js';
import { Empty, PageHead } from '../parts/page.js';
import { standingText } from '../scenario/issue-notes.js';
import { ScenarioRow } from '../scenario/scenario-row.js';

/** Those that need a decision come first. */
const STATES = {
  expired: { name: 'Expired', mark: 'newly-failing' },
  unneeded: { name: 'Seems mended', mark: 'fixed' },
  occurs: { name: 'Still fails', mark: 'warning' },
  unseen: { name: 'Not seen', mark: undefined },
} as const;

const rank = ({ state }: IssueStanding): number => Object.keys(STATES).indexOf(state);
export const standings = standingsOf(report.scenarios).sort((a, b) => rank(a) - rank(b));

function Issue({ standing }: { standing: IssueStanding }): VNode {
  const { issue, state, scenarios } = standing;
  return (
    <section class="group">
      <header>
        <h2>
          <ExternalLink href={issue.link}>{issue.link}</ExternalLink>
          <Badge mark={STATES[state].mark}>{STATES[state].name}</Badge>
        </h2>
      </header>
      <p class="muted standing">{standingText(standing)}</p>
      <div class="card">
        <Gradual items={scenarios} first={10}>
          {(shown) => shown.map((scenario) => <ScenarioRow scenario={scenario} open={false} />)}
        </Gradual>
      </div>
    </section>
  );
}

export function KnownIssuesPage(): VNode {
  return (
    <>
      <PageHead title="Known issues">Failures that are tracked elsewhere, and do not fail the run.</PageHead>
      <Gradual items={standings} first={20}>
        {(shown) => shown.map((standing) => <Issue standing={standing} />)}
      </Gradual>
      {standings.length === 0 && <Empty>No scenario has a known issue.</Empty>}
    </>
  );
}
