import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { StepDefinition, Word } from '../../model/report-types.js';
import { SearchTerms } from '../context.js';
import { stepsOf } from '../data/scenarios.js';
import { folded, termsOf } from '../data/search.js';
import { report } from '../data/shown-report.js';
import { figure, keywordText } from '../data/words.js';
import { Badge } from '../parts/badge.js';
import { Toggle } from '../parts/filters.js';
import { Found } from '../parts/found.js';
import { Markdown } from '../parts/markdown.js';
import { Empty, NotFound, PageHead } from '../parts/page.js';
import { Place } from '../parts/place.js';
import { SortableTable, type Column } from '../parts/sortable-table.js';
import { links, setQuery } from '../route.js';
import { Words } from '../scenario/sentence.js';
import { ScenarioList } from './scenario-list.js';

const PHASES = ['given', 'when', 'then'] as const;

function wordsOf({ sentence }: StepDefinition): Word[] {
  return sentence.split(/<([^<>]+)>/).map((text, index) => (index % 2 ? { text, placeholder: true } : text));
}

function signatureOf({ id, parameters }: StepDefinition): string {
  return `${id}(${parameters.join(', ')})`;
}

function Definition({ step }: { step: StepDefinition }): VNode {
  return (
    <>
      {step.description && <Markdown text={step.description} />}
      <p class="place definition">
        <span>
          <Found text={signatureOf(step)} />
        </span>
        {step.location && (
          <span>
            <Place of={step.location} />
          </span>
        )}
      </p>
    </>
  );
}

const COLUMNS: Column<StepDefinition>[] = [
  {
    title: 'Keyword',
    value: ({ phases }) => PHASES.findIndex((phase) => phases.includes(phase)),
    cell: ({ phases }) =>
      phases.length === PHASES.length ? (
        <span class="keyword">Any</span>
      ) : (
        <span class="keyword leads">{phases.map(keywordText).join('\n')}</span>
      ),
  },
  {
    title: 'Step',
    value: ({ sentence }) => sentence,
    cell: (step) => (
      <>
        <a class="sentence" href={links.step(step.id)}>
          <Words words={wordsOf(step)} />
        </a>
        {step.hidden && <Badge>Hidden</Badge>}
        {step.pending && <Badge>Pending</Badge>}
        <Definition step={step} />
      </>
    ),
  },
  {
    title: 'Scenarios',
    numeric: true,
    value: ({ uses }) => uses,
    cell: ({ uses }) => (uses > 0 ? figure(uses) : <Badge mark="warning">Unused</Badge>),
  },
];

export function CataloguePage({ query }: { query: URLSearchParams }): VNode {
  const terms = termsOf(query.get('q') ?? '');
  const found = report.catalogue.filter((step) => {
    const text = folded(`${step.sentence} ${signatureOf(step)} ${step.description ?? ''}`);
    return terms.every((term) => text.includes(term));
  });
  const kinds = [
    { label: 'All', only: undefined, steps: found },
    ...PHASES.map((only) => ({
      label: keywordText(only),
      only,
      steps: found.filter(({ phases }) => phases.includes(only)),
    })),
    { label: 'Unused', only: 'unused', steps: found.filter(({ uses }) => uses === 0) },
  ];
  const rows = kinds.find(({ only }) => only === query.get('only'))?.steps ?? found;
  return (
    <SearchTerms.Provider value={terms}>
      <PageHead title="Step catalogue">The sentences that scenarios can use, and how many scenarios use each.</PageHead>
      <div class="toolbar">
        <div class="toggles" role="group" aria-label="Kind of step">
          {kinds.map(({ label, only, steps }) => (
            <Toggle name="only" value={only} query={query}>
              {label} <span class="count">{figure(steps.length)}</span>
            </Toggle>
          ))}
        </div>
        <input
          type="search"
          aria-label="Filter steps"
          placeholder="Filter steps"
          value={query.get('q') ?? ''}
          onInput={({ currentTarget }) => setQuery('q', currentTarget.value || undefined)}
        />
      </div>
      {rows.length > 0 ? (
        <div class="card wide-table catalogue">
          <SortableTable label="Steps" rows={rows} columns={COLUMNS} endless />
        </div>
      ) : (
        <Empty>{report.catalogue.length > 0 ? 'No step matches.' : 'No stage was used in this run.'}</Empty>
      )}
    </SearchTerms.Provider>
  );
}

export function StepPage({ id, query }: { id: string; query: URLSearchParams }): VNode {
  const step = report.catalogue.find((known) => known.id === id);
  const scenarios = useMemo(
    () => report.scenarios.filter((scenario) => stepsOf(scenario).some(({ definition }) => definition === id)),
    [id],
  );
  if (!step) return <NotFound what="step" />;
  return (
    <>
      <PageHead
        title={<Words words={wordsOf(step)} />}
        crumbs={[{ label: 'Step catalogue', href: links.page('steps') }]}
      >
        <Definition step={step} />
        {scenarios.length < step.uses && <p>Scenarios that call it as a hidden step are not listed.</p>}
      </PageHead>
      <ScenarioList scenarios={scenarios} query={query} />
    </>
  );
}
