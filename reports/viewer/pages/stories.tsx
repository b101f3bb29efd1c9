import type { VNode } from 'preact';
import { report, storyById } from '../data/shown-report.js';
import { scenariosByStory } from '../data/trees.js';
import { counted } from '../data/words.js';
import { Gradual } from '../parts/gradual.js';
import { Narrative } from '../parts/narrative.js';
import { Empty, NotFound, PageHead } from '../parts/page.js';
import { Tally } from '../parts/status.js';
import { links } from '../route.js';
import { ByContext } from '../scenario/by-context.js';
import { ScenarioLink } from '../scenario/scenario-row.js';
import { ScenarioList } from './scenario-list.js';

export function StoriesPage(): VNode {
  return (
    <>
      <PageHead title="Stories">What the system does, and for whom.</PageHead>
      {report.stories.length === 0 && <Empty>No scenario of this run has a story.</Empty>}
      <Gradual items={report.stories} endless>
        {(shown) => (
          <div class="story-cards">
            {shown.map((story) => {
              const scenarios = scenariosByStory.get(story.id) ?? [];
              return (
                <article class="card story">
                  <h2>
                    <a href={links.story(story.id)}>{story.title}</a>
                  </h2>
                  <Narrative story={story} />
                  <div class="story-scenarios">
                    <Gradual items={scenarios} first={6}>
                      {(some) => (
                        <ByContext scenarios={some}>
                          {(scenario) => <ScenarioLink scenario={scenario} headed />}
                        </ByContext>
                      )}
                    </Gradual>
                  </div>
                  <footer>
                    {counted(scenarios.length, 'scenario')}
                    <Tally of={scenarios} bar />
                  </footer>
                </article>
              );
            })}
          </div>
        )}
      </Gradual>
    </>
  );
}

export function StoryPage({ id, query }: { id: string; query: URLSearchParams }): VNode {
  const story = storyById.get(id);
  if (!story) return <NotFound what="story" />;
  return (
    <>
      <PageHead title={story.title} crumbs={[{ label: 'Stories', href: links.page('stories') }]}>
        <Narrative story={story} />
      </PageHead>
      <ScenarioList scenarios={scenariosByStory.get(id) ?? []} query={query} indexBy="none" />
    </>
  );
}
