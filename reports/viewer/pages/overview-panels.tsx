import type { ComponentChildren, VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { readableDuration } from '../../model/queries.js';
import type { HistoryMark } from '../../model/report-types.js';
import { needsAttention } from '../data/scenarios.js';
import { report } from '../data/shown-report.js';
import { slowestScenarios, slowestSteps } from '../data/slowest.js';
import { storyTree, type TreeNode } from '../data/trees.js';
import { counted, figure, MARK_NAMES } from '../data/words.js';
import { Gradual } from '../parts/gradual.js';
import { Panel } from '../parts/page.js';
import { LastPass } from '../parts/place.js';
import { Marks, StatusLabel, Tally } from '../parts/status.js';
import { links } from '../route.js';
import { WarningText } from '../scenario/scenario-body.js';
import { ScenarioLink } from '../scenario/scenario-row.js';
import { LoneSentence } from '../scenario/sentence.js';

const FEW = 5;

interface Props<Item> {
  title: string;
  items: Item[];
  aside?: ComponentChildren;
  children: (item: Item) => ComponentChildren;
}

/** A panel with a row for each item, or nothing when there is none. */
export function ListPanel<Item>({ title, items, aside, children: row }: Props<Item>): VNode | null {
  if (items.length === 0) return null;
  return (
    <Panel title={title} aside={aside}>
      <Gradual items={items} first={FEW}>
        {(shown) => (
          <ul>
            {shown.map((item) => (
              <li class="row">{row(item)}</li>
            ))}
          </ul>
        )}
      </Gradual>
    </Panel>
  );
}

export function NewlyFailing(): VNode {
  const scenarios = report.scenarios.filter(({ marks }) => marks?.includes('newly-failing'));
  return (
    <ListPanel
      title="Newly failing"
      items={scenarios}
      aside={<a href={links.page('scenarios', { mark: 'newly-failing' })}>Open these</a>}
    >
      {(scenario) => (
        <>
          <ScenarioLink scenario={scenario} />
          <LastPass scenario={scenario} />
        </>
      )}
    </ListPanel>
  );
}

export function Changes(): VNode {
  const order: HistoryMark[] = ['fixed', 'flaky', 'slower', 'new'];
  const changed = order.flatMap((mark) => report.scenarios.filter(({ marks }) => marks?.includes(mark)));
  return (
    <ListPanel title="Other changes" items={[...new Set(changed)]}>
      {(scenario) => (
        <>
          <ScenarioLink scenario={scenario} />
          <Marks scenario={scenario} />
        </>
      )}
    </ListPanel>
  );
}

/** How many scenarios the history marked, as links. */
export function MarkCounts(): VNode[] {
  return Object.entries(MARK_NAMES).flatMap(([mark, name]) => {
    const count = report.scenarios.filter(({ marks }) => marks?.some((own) => own === mark)).length;
    if (count === 0) return [];
    return (
      <a class="badge" data-mark={mark} href={links.page('scenarios', { mark })}>
        {figure(count)} {name.toLowerCase()}
      </a>
    );
  });
}

export function Stories(): VNode {
  const troubled = ({ scenarios }: TreeNode): number => Number(scenarios.some(needsAttention));
  const stories = storyTree().sort((a, b) => troubled(b) - troubled(a));
  return (
    <ListPanel title="Stories" items={stories} aside={<a href={links.page('stories')}>Read them</a>}>
      {({ label, href, scenarios }) => (
        <>
          <a class="grow" href={href}>
            {label}
          </a>
          <Tally of={scenarios} bar />
        </>
      )}
    </ListPanel>
  );
}

export function Slowest(): VNode {
  const scenarios = useMemo(() => slowestScenarios(report.scenarios, FEW), []);
  const steps = useMemo(() => slowestSteps(report.scenarios, FEW), []);
  const all = <a href={links.page('scenarios', { sort: 'duration', group: 'none' })}>See all</a>;
  return (
    <>
      <ListPanel title="Slowest scenarios" items={scenarios} aside={all}>
        {(scenario) => (
          <>
            <ScenarioLink scenario={scenario} />
            <span class="duration">{readableDuration(scenario.duration)}</span>
          </>
        )}
      </ListPanel>
      <ListPanel title="Slowest steps" items={steps}>
        {({ step, duration, scenario }) => (
          <>
            <a class="grow" href={links.scenario(scenario.id)} title={scenario.title}>
              <LoneSentence entry={step} />
            </a>
            <span class="duration">{readableDuration(duration)}</span>
          </>
        )}
      </ListPanel>
    </>
  );
}

const SCOPES = {
  run: 'one for the run',
  slot: 'one for each parallel slot',
  worker: 'one for each worker',
  file: 'one for each file',
};

export function Resources(): VNode {
  return (
    <ListPanel title="Resources" items={report.resources}>
      {({ name, scope, starts, failedStarts, duration }) => (
        <>
          <span class="grow">
            {name} <small>{SCOPES[scope]}</small>
          </span>
          {failedStarts > 0 && <StatusLabel status="failed" label={`${figure(failedStarts)} failed`} />}
          <small>{counted(starts, 'start')}</small>
          <span class="duration">{readableDuration(duration)}</span>
        </>
      )}
    </ListPanel>
  );
}

export function Warnings(): VNode {
  const warnings = report.scenarios.flatMap((scenario) =>
    (scenario.warnings ?? []).map((warning) => ({ scenario, warning })),
  );
  return (
    <ListPanel
      title="Honesty warnings"
      items={warnings}
      aside={<a href={links.page('scenarios', { mark: 'warnings' })}>Open these</a>}
    >
      {({ scenario, warning }) => (
        <div class="grow">
          <ScenarioLink scenario={scenario} />
          <WarningText warning={warning} />
        </div>
      )}
    </ListPanel>
  );
}
