import type { VNode } from 'preact';
import { place, readableDuration } from '../../model/queries.js';
import type { Scenario, Warning } from '../../model/report-types.js';
import { ownTags } from '../data/tags.js';
import { counted, figure, STATUS_NAMES } from '../data/words.js';
import { Badge } from '../parts/badge.js';
import { Icon } from '../parts/icon.js';
import { Markdown } from '../parts/markdown.js';
import { Marks, StatusIcon } from '../parts/status.js';
import { TagChip } from '../parts/tag-chip.js';
import { links } from '../route.js';
import { Cases } from './cases.js';

/** What a heading says besides the title. */
export function Badges({ scenario }: { scenario: Scenario }): VNode {
  const { cases, totalCases, warnings, plain } = scenario;
  const some = totalCases !== undefined && cases.length < totalCases ? `${figure(cases.length)} of ` : '';
  return (
    <>
      {totalCases !== undefined && <Badge>{some + counted(totalCases, 'case')}</Badge>}
      {plain && <Badge>Plain test</Badge>}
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
        {message} {location && <span class="place">{place(location)}</span>}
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
  return (
    <div class="scenario-body">
      {description && <Markdown text={description} />}
      {warnings.map((warning) => (
        <WarningText warning={warning} />
      ))}
      <Cases scenario={scenario} />
      <div class="scenario-foot">
        {ownTags(scenario).map((tag) => (
          <TagChip tag={tag} />
        ))}
        <a class="place" href={links.file(scenario.file)}>
          {place(scenario)}
        </a>
        <EarlierRuns scenario={scenario} />
      </div>
    </div>
  );
}
