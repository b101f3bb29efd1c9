import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { executionsOf, readableDuration, STATUSES, worstOf } from '../../model/queries.js';
import type { Scenario, Status } from '../../model/report-types.js';
import { durationOf, executionsIn } from '../data/scenarios.js';
import { projects, report } from '../data/shown-report.js';
import { figure, projectName } from '../data/words.js';
import { Toggle } from '../parts/filters.js';
import { Empty, PageHead } from '../parts/page.js';
import { SortableTable, type Column } from '../parts/sortable-table.js';
import { StatusLabel, Tally } from '../parts/status.js';
import { links } from '../route.js';
import { ScenarioLink } from '../scenario/scenario-row.js';

interface Row {
  scenario: Scenario;
  /** One for each project. Absent where the project does not have the scenario. */
  results: ({ status: Status; duration: number } | undefined)[];
}

function rowOf(scenario: Scenario): Row {
  const results = projects.map((project) => {
    const executions = executionsIn(executionsOf(scenario), project);
    return executions.length > 0 ? { status: worstOf(executions), duration: durationOf(executions) } : undefined;
  });
  return { scenario, results };
}

function differs({ results }: Row): boolean {
  return new Set(results.flatMap((result) => result?.status ?? [])).size > 1;
}

const COLUMNS: Column<Row>[] = [
  {
    title: 'Scenario',
    value: ({ scenario }) => scenario.title,
    cell: ({ scenario }) => <ScenarioLink scenario={scenario} />,
  },
  ...projects.map((project, index): Column<Row> => ({
    title: projectName(project),
    value: ({ results: { [index]: result } }) => (result ? STATUSES.indexOf(result.status) : STATUSES.length),
    cell: ({ results: { [index]: result } }) =>
      result ? (
        <span class="result">
          <StatusLabel status={result.status} />
          <span class="duration">{readableDuration(result.duration)}</span>
        </span>
      ) : (
        <span class="muted" role="img" aria-label="Not in this project" title="Not in this project">
          –
        </span>
      ),
  })),
];

export function ProjectsPage({ query }: { query: URLSearchParams }): VNode {
  const all = useMemo(() => report.scenarios.map(rowOf), []);
  const differing = useMemo(() => all.filter(differs), []);
  const rows = query.has('only') ? differing : all;
  return (
    <>
      <PageHead title="Projects">Each scenario in each project, side by side.</PageHead>
      <div class="story-cards">
        {projects.map((project, index) => {
          const results = all.flatMap((row) => row.results[index] ?? []);
          return (
            <article class="card story">
              <h2>
                <a href={links.page('scenarios', { project })}>{projectName(project)}</a>
              </h2>
              <footer>
                {readableDuration(results.reduce((sum, { duration }) => sum + duration, 0))}
                <Tally of={results} bar />
              </footer>
            </article>
          );
        })}
      </div>
      <div class="toolbar toggles">
        <Toggle name="only" query={query}>
          All <span class="count">{figure(all.length)}</span>
        </Toggle>
        <Toggle name="only" value="differences" query={query}>
          Where projects differ <span class="count">{figure(differing.length)}</span>
        </Toggle>
      </div>
      {rows.length > 0 ? (
        <div class="card wide-table">
          <SortableTable label="Scenarios by project" rows={rows} columns={COLUMNS} endless />
        </div>
      ) : (
        <Empty>No scenario ended differently in two projects.</Empty>
      )}
    </>
  );
}
