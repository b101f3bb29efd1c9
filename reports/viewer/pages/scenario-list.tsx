import type { VNode } from 'preact';
import { useContext, useMemo } from 'preact/hooks';
import { countStatuses } from '../../model/building.js';
import { namedKinds } from '../../model/kinds.js';
import { STATUSES } from '../../model/queries.js';
import type { Scenario } from '../../model/report-types.js';
import { Printing, SearchTerms } from '../context.js';
import { filtered, grouped, GROUPINGS, sorted, SORTINGS, type Group } from '../data/arrange.js';
import { termsOf } from '../data/search.js';
import { hasProjects, projects, report } from '../data/shown-report.js';
import { counted, figure, MARK_NAMES, projectName, STATUS_NAMES } from '../data/words.js';
import { Choice, Toggle } from '../parts/filters.js';
import { Gradual } from '../parts/gradual.js';
import { Narrative } from '../parts/narrative.js';
import { Empty } from '../parts/page.js';
import { StatusIcon, Tally } from '../parts/status.js';
import { currentRoute, placeOfRoute, setQuery } from '../route.js';
import { ByContext } from '../scenario/by-context.js';
import { ScenarioRow } from '../scenario/scenario-row.js';

/** A list this short reads as a document, so its scenarios start open. */
const SHORT = 12;

const MARK_FILTERS = [
  ...Object.entries(MARK_NAMES).filter(([mark]) =>
    report.scenarios.some(({ marks }) => marks?.some((own) => own === mark)),
  ),
  ...(report.scenarios.some(({ warnings }) => warnings) ? [['warnings', 'With warnings'] as [string, string]] : []),
];

export function Groups({ groups, open }: { groups: Group[]; open: boolean }): VNode {
  const all = useMemo(() => groups.flatMap(({ scenarios }) => scenarios), [groups]);
  const sections = ({ length }: readonly Scenario[]): VNode[] => {
    let room = length;
    return groups.flatMap(({ title, href, story, scenarios }) => {
      if (room === 0) return [];
      const shown = scenarios.slice(0, room);
      room -= shown.length;
      return (
        <section key={href ?? title} class="group">
          <header class={title === undefined ? 'unseen' : undefined}>
            <h2>{href ? <a href={href}>{title}</a> : (title ?? 'Scenarios')}</h2>
            <Tally of={scenarios} />
          </header>
          {story && <Narrative story={story} />}
          <div class="card">
            <ByContext scenarios={shown}>
              {(scenario) => <ScenarioRow key={scenario.id} scenario={scenario} open={open} headed />}
            </ByContext>
          </div>
        </section>
      );
    });
  };
  return (
    <Gradual items={all} endless>
      {sections}
    </Gradual>
  );
}

function StatusFilter({ scenarios, query }: { scenarios: Scenario[]; query: URLSearchParams }): VNode {
  const counts = countStatuses(scenarios);
  return (
    <div class="toggles" role="group" aria-label="Status">
      <Toggle name="status" query={query}>
        All <span class="count">{figure(scenarios.length)}</span>
      </Toggle>
      {STATUSES.filter((status) => counts[status] || status === query.get('status')).map((status) => (
        <Toggle key={status} name="status" value={status} query={query}>
          <StatusIcon status={status} silent />
          {STATUS_NAMES[status]} <span class="count">{figure(counts[status] ?? 0)}</span>
        </Toggle>
      ))}
    </div>
  );
}

interface Props {
  scenarios: Scenario[];
  query: URLSearchParams;
  indexBy?: keyof typeof GROUPINGS;
}

export function ScenarioList({ scenarios, query, indexBy = 'file' }: Props): VNode {
  const printing = useContext(Printing);
  // Another selection is another list, which starts again at its first batch.
  const selection = JSON.stringify([...query].filter(([name]) => name !== 'open'));
  const { found, kept, groups, terms } = useMemo(() => {
    const found = filtered(scenarios, query);
    const kept = query.has('status') ? found.filter(({ status }) => status === query.get('status')) : found;
    const groups = grouped(sorted(kept, query.get('sort') ?? ''), query.get('group') ?? indexBy);
    return { found, kept, groups, terms: termsOf(query.get('q') ?? '') };
  }, [scenarios, selection]);
  const open = query.has('open') ? query.get('open') === 'all' : kept.length <= SHORT;
  const groupings = Object.entries(GROUPINGS).sort(([a], [b]) => Number(b === indexBy) - Number(a === indexBy));
  const choices = projects.map((name): [string, string] => [name, projectName(name)]);

  return (
    <SearchTerms.Provider value={terms}>
      <div class="toolbar">
        <StatusFilter scenarios={found} query={query} />
        <div class="choices">
          {MARK_FILTERS.length > 0 && (
            <Choice label="Show" name="mark" query={query} options={[[undefined, 'Everything'], ...MARK_FILTERS]} />
          )}
          {hasProjects && (
            <Choice label="Project" name="project" query={query} options={[[undefined, 'All'], ...choices]} />
          )}
          <Choice label="Group by" name="group" query={query} options={groupings} />
          <Choice label="Sort by" name="sort" query={query} options={Object.entries(SORTINGS)} />
          <button id="expand-all" class="button" onClick={() => setQuery('open', open ? 'none' : 'all')}>
            {open ? 'Collapse all' : 'Expand all'}
          </button>
        </div>
      </div>
      <p class={printing ? 'lead' : 'unseen'} role="status">
        {figure(kept.length)} of {namedKinds(scenarios, counted)}
      </p>
      {kept.length > 0 ? (
        <Groups key={selection} groups={groups} open={open} />
      ) : (
        <Empty>
          {scenarios.length > 0 ? (
            <>
              No scenario matches. <a href={placeOfRoute(currentRoute())}>Clear the search and filters</a>
            </>
          ) : (
            'There are no scenarios here.'
          )}
        </Empty>
      )}
    </SearchTerms.Provider>
  );
}
