import type { VNode } from 'preact';
import { kindOf } from '../../model/kinds.js';
import { lineAddress, place } from '../../model/places.js';
import { capitalised, readableDuration } from '../../model/queries.js';
import type { Scenario, Warning } from '../../model/report-types.js';
import { ShownScenario } from '../context.js';
import { report } from '../data/shown-report.js';
import { ownTags } from '../data/tags.js';
import { counted, figure, STATUS_NAMES } from '../data/words.js';
import { Badge } from '../parts/badge.js';
import { ExternalLink } from '../parts/external-link.js';
import { Icon } from '../parts/icon.js';
import { Markdown } from '../parts/markdown.js';
import { LastPass, Place } from '../parts/place.js';
import { Marks, StatusIcon } from '../parts/status.js';
import { TagChip } from '../parts/tag-chip.js';
import { links } from '../route.js';
import { Cases } from './cases.js';
import { IssueNotes } from './issue-notes.js';

/** What a heading says besides the title. */
export function Badges({ scenario }: { scenario: Scenario }): VNode {
  const { cases, totalCases, warnings } = scenario;
  const some = totalCases !== undefined && cases.length < totalCases ? `${figure(cases.length)} of ` : '';
  return (
    <>
      {totalCases !== undefined && <Badge>{some + counted(totalCases, 'case')}</Badge>}
      {kindOf(scenario) !== 'scenario' && <Badge>{capitalised(kindOf(scenario))}</Badge>}
      <Marks scenario={scenario} />
      {warnings && <Badge mark="warning">{counted(warnings.length, 'warning')}</Badge>}
    </>
  );
}

export function WarningText({ warning: { message, location } }: { warning: Warning }): VNode {
  return (
    <p class="warning">
      <Icon name="warning" />
      <span>
        {message}{' '}
        {location && (
          <span class="place">
            <Place of={location} />
          </span>
        )}
      </span>
    </p>
  );
}

function EarlierRuns({ scenario: { earlier = [], usualDuration } }: { scenario: Scenario }): VNode | null {
  if (earlier.length === 0) return null;
  const recent = earlier.slice(-12);
  const told = `Earlier runs, oldest first: ${recent.map((status) => STATUS_NAMES[status].toLowerCase()).join(', ')}`;
  return (
    <span class="earlier">
      {usualDuration !== undefined && <span>Usually {readableDuration(usualDuration)}</span>}
      <span role="img" aria-label={told} title={told}>
        Earlier runs
        {recent.map((status) => (
          <StatusIcon status={status} silent />
        ))}
      </span>
    </span>
  );
}

export function ScenarioBody({ scenario }: { scenario: Scenario }): VNode {
  const { description, warnings = [] } = scenario;
  const address = lineAddress(scenario, report.run);
  return (
    <div class="scenario-body">
      {description && <Markdown text={description} />}
      {warnings.map((warning) => (
        <WarningText warning={warning} />
      ))}
      <IssueNotes scenario={scenario} />
      <ShownScenario.Provider value={scenario}>
        <Cases scenario={scenario} />
      </ShownScenario.Provider>
      <div class="scenario-foot">
        {ownTags(scenario).map((tag) => (
          <TagChip tag={tag} />
        ))}
        <a class="place" href={links.file(scenario.file)}>
          {place(scenario, report.run)}
        </a>
        {address && <ExternalLink href={address}>Source</ExternalLink>}
        <LastPass scenario={scenario} />
        <EarlierRuns scenario={scenario} />
      </div>
    </div>
  );
}
