import type { ComponentChildren, VNode } from 'preact';
import { capitalised, readableDuration } from '../../model/queries.js';
import type { Scenario } from '../../model/report-types.js';
import { needsAttention, breakagesOf } from '../data/scenarios.js';
import { useOpen } from '../parts/disclosure.js';
import { Found } from '../parts/found.js';
import { Icon } from '../parts/icon.js';
import { StatusIcon } from '../parts/status.js';
import { links } from '../route.js';
import { gistOf } from './failure.js';
import { Badges, ScenarioBody } from './scenario-body.js';
import { LoneSentence } from './sentence.js';

interface TitleProps {
  scenario: Scenario;
  /** A heading above it has its contexts. */
  headed?: boolean;
}

function Title({ scenario: { contexts, title }, headed }: TitleProps): VNode {
  return (
    <>
      {!headed &&
        contexts?.map((context) => (
          <span class="context">
            <Found text={context} /> ›{' '}
          </span>
        ))}
      <Found text={capitalised(title)} />
    </>
  );
}

/** Where a closed scenario broke, so that a list can be read without opening it. */
function Breakage({ scenario }: { scenario: Scenario }): VNode | null {
  const [first] = breakagesOf(scenario);
  if (!first) return null;
  return (
    <p class="breakage">
      {first.entry && <LoneSentence entry={first.entry} />}
      <code>{gistOf(first.failure)}</code>
    </p>
  );
}

interface Props extends TitleProps {
  open: boolean;
  /** Its error is already told above it. */
  quiet?: boolean;
}

export function ScenarioRow({ scenario, headed, open: atFirst, quiet }: Props): VNode {
  const [open, toggle] = useOpen(atFirst);
  return (
    <article class="scenario" data-status={scenario.status}>
      <header>
        <h3>
          <button class="scenario-toggle" aria-expanded={open} onClick={toggle}>
            <Icon name="chevron" />
            <StatusIcon status={scenario.status} />
            <span class="title">
              <Title scenario={scenario} headed={headed} />
              <Badges scenario={scenario} />
            </span>
            <span class="duration">{readableDuration(scenario.duration)}</span>
          </button>
        </h3>
        <a
          class="icon-button"
          href={links.scenario(scenario.id)}
          aria-label={`Link to ${scenario.title}`}
          title="Its own page"
        >
          <Icon name="link" />
        </a>
      </header>
      {open ? (
        <ScenarioBody scenario={scenario} />
      ) : (
        !quiet && needsAttention(scenario) && <Breakage scenario={scenario} />
      )}
    </article>
  );
}

/** A scenario as one line that leads to its page. */
export function ScenarioLink({ scenario, headed, children }: TitleProps & { children?: ComponentChildren }): VNode {
  return (
    <span class="scenario-link">
      <StatusIcon status={scenario.status} />
      <span>
        <a href={links.scenario(scenario.id)}>
          <Title scenario={scenario} headed={headed} />
        </a>
        {children}
      </span>
    </span>
  );
}
