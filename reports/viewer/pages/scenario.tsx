import type { VNode } from 'preact';
import { capitalised, readableDuration } from '../../model/queries.js';
import { Alone } from '../context.js';
import { report, scenarioById, storyById } from '../data/shown-report.js';
import { counted } from '../data/words.js';
import { Icon } from '../parts/icon.js';
import { NotFound, PageHead } from '../parts/page.js';
import { StatusLabel } from '../parts/status.js';
import { links } from '../route.js';
import { Badges, ScenarioBody } from '../scenario/scenario-body.js';
import { crumbsTo } from './collections.js';

export function ScenarioPage({ id }: { id: string }): VNode {
  const scenario = scenarioById.get(id);
  if (!scenario) return <NotFound what="scenario" />;
  const story = storyById.get(scenario.story ?? '');
  const shared = report.failureGroups.filter(({ scenarios }) => scenarios.length > 1 && scenarios.includes(id));
  return (
    <>
      <PageHead title={capitalised(scenario.title)} crumbs={crumbsTo(scenario.file, scenario.contexts)}>
        <p class="facts">
          <StatusLabel status={scenario.status} />
          <span class="duration">{readableDuration(scenario.duration)}</span>
          <Badges scenario={scenario} />
          {story && (
            <a href={links.story(story.id)}>
              <Icon name="book" /> {story.title}
            </a>
          )}
          {shared.map((group) => (
            <a href={links.failure(group.id)}>
              <Icon name="warning" /> Same cause in {counted(group.scenarios.length - 1, 'other scenario')}
            </a>
          ))}
        </p>
      </PageHead>
      <article class="card scenario alone" data-status={scenario.status}>
        <Alone.Provider value={true}>
          <ScenarioBody scenario={scenario} />
        </Alone.Provider>
      </article>
    </>
  );
}
