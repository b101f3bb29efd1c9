import type { VNode } from 'preact';
import { namedKinds } from '../../model/kinds.js';
import type { FailureGroup, Scenario } from '../../model/report-types.js';
import { breakagesOf, needsAttention, type Breakage } from '../data/scenarios.js';
import { report, scenariosWithIds } from '../data/shown-report.js';
import { runResult } from '../data/run-result.js';
import { counted } from '../data/words.js';
import { Badge } from '../parts/badge.js';
import { Gradual } from '../parts/gradual.js';
import { Empty, NotFound, PageHead, Panel } from '../parts/page.js';
import { Place } from '../parts/place.js';
import { Marks } from '../parts/status.js';
import { links } from '../route.js';
import { isPicture, Picture } from '../scenario/attachments.js';
import { FailureGist, Failures } from '../scenario/failure.js';
import { ScenarioLink, ScenarioRow } from '../scenario/scenario-row.js';
import { LoneSentence } from '../scenario/sentence.js';
import { Groups } from './scenario-list.js';

/** The first error that belongs to the group. A scenario with cases can have errors of several groups. */
function exampleOf({ message, location }: FailureGroup, scenarios: Scenario[]): Breakage | undefined {
  const alike = scenarios
    .slice(0, 1)
    .flatMap(breakagesOf)
    .filter(({ failure }) => failure.location?.line === location?.line);
  const squeezed = (text: string): string => text.replace(/[\s.]/g, '');
  // The group's message is cut short, with dots, and has no empty lines.
  return alike.find(({ failure }) => squeezed(failure.message).startsWith(squeezed(message))) ?? alike[0];
}

/** One cause: the step, the error in short, what the page looked like, and with `listed` the scenarios it broke. */
export function Cause({ group, listed }: { group: FailureGroup; listed?: boolean }): VNode {
  const scenarios = scenariosWithIds(group.scenarios);
  const example = exampleOf(group, scenarios);
  const ofStep = example?.entry && 'attachments' in example.entry ? example.entry.attachments : undefined;
  const picture = [...(ofStep ?? []), ...(example?.attempt.attachments ?? [])].find(isPicture);
  return (
    <div class="cause-summary">
      <div class="grow">
        <p class="cause-title">
          <a href={links.failure(group.id)}>
            {example?.entry ? <LoneSentence entry={example.entry} /> : example ? 'Outside any step' : 'An error'}
          </a>
          <Badge>{namedKinds(scenarios, counted)}</Badge>
          {group.location && (
            <span class="place">
              <Place of={group.location} />
            </span>
          )}
        </p>
        <FailureGist failure={example?.failure ?? group} />
        {listed && (
          <Gradual items={scenarios} first={4}>
            {(shown) =>
              shown.map((scenario) => (
                <ScenarioLink scenario={scenario}>
                  <Marks scenario={scenario} />
                </ScenarioLink>
              ))
            }
          </Gradual>
        )}
      </div>
      {picture && <Picture attachment={picture} />}
    </div>
  );
}

export function RunErrors(): VNode | null {
  const { errors } = report.run;
  if (!errors) return null;
  return (
    <Panel title="Errors outside any scenario">
      <div class="padded">
        <Gradual items={errors} first={5}>
          {(shown) => <Failures failures={[...shown]} />}
        </Gradual>
      </div>
    </Panel>
  );
}

function CauseCard({ group, open }: { group: FailureGroup; open: boolean }): VNode {
  return (
    <section class="card cause-card">
      <h2 class="unseen">{group.message.split('\n', 1)}</h2>
      <Cause group={group} />
      <Gradual items={scenariosWithIds(group.scenarios)} first={10}>
        {(shown) =>
          shown.map((scenario, index) => <ScenarioRow scenario={scenario} open={open && index === 0} quiet />)
        }
      </Gradual>
    </section>
  );
}

export function FailuresPage({ id }: { id?: string }): VNode {
  const { failureGroups, scenarios, run } = report;
  if (id) {
    const group = failureGroups.find((known) => known.id === id);
    if (!group) return <NotFound what="failure" />;
    return (
      <>
        <PageHead
          title={`One cause, ${namedKinds(scenariosWithIds(group.scenarios), counted)}`}
          crumbs={[{ label: 'Failures', href: links.page('failures') }]}
        />
        <CauseCard group={group} open />
      </>
    );
  }

  const grouped = new Set(failureGroups.flatMap((group) => group.scenarios));
  const others = scenarios.filter((scenario) => needsAttention(scenario) && !grouped.has(scenario.id));
  const rest = Object.entries({ failed: 'Other failures', interrupted: 'Interrupted', flaky: 'Passed only on a retry' })
    .map(([status, title]) => ({ title, scenarios: others.filter((scenario) => scenario.status === status) }))
    .filter((group) => group.scenarios.length > 0);
  return (
    <>
      <PageHead title="Failures">
        {runResult.headline}.
        {failureGroups.length > 0 && ` The failures have ${counted(failureGroups.length, 'cause')}.`}
      </PageHead>
      <RunErrors />
      <Gradual items={failureGroups} first={20}>
        {(shown) => shown.map((group) => <CauseCard key={group.id} group={group} open={false} />)}
      </Gradual>
      <Groups groups={rest} open={false} />
      {grouped.size + others.length === 0 && !run.errors && <Empty>No scenario failed.</Empty>}
    </>
  );
}
