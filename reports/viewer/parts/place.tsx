import type { VNode } from 'preact';
import { commitsAddress, lineAddress, place, shortCommit } from '../../model/places.js';
import type { Scenario, SourceLine } from '../../model/report-types.js';
import { report } from '../data/shown-report.js';
import { ExternalLink } from './external-link.js';

/** A line of the source, as a link where the run knows its repository. */
export function Place({ of }: { of: SourceLine }): VNode {
  return <ExternalLink href={lineAddress(of, report.run)}>{place(of, report.run)}</ExternalLink>;
}

export function LastPass({ scenario: { lastPassedAt } }: { scenario: Scenario }): VNode | null {
  const { source } = report.run;
  if (!lastPassedAt) return null;
  if (lastPassedAt === source?.commit) return <small>Last passed at this same commit</small>;
  const address = commitsAddress(lastPassedAt, source);
  return (
    <small>
      <ExternalLink href={address}>
        {address ? 'Commits since it passed' : 'Last passed'} at {shortCommit(lastPassedAt)}
      </ExternalLink>
    </small>
  );
}
