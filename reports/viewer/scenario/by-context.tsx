import type { ComponentChildren, VNode } from 'preact';
import type { Scenario } from '../../model/report-types.js';
import { Found } from '../parts/found.js';
import { links } from '../route.js';

interface Props {
  scenarios: readonly Scenario[];
  children: (scenario: Scenario) => ComponentChildren;
}

/** Neighbours with the same contexts share one heading, so that their titles need not repeat it. */
export function ByContext({ scenarios, children: draw }: Props): VNode[] {
  const runs: { key: string; href: string; contexts: string[]; members: Scenario[] }[] = [];
  for (const scenario of scenarios) {
    const { id, file, contexts = [] } = scenario;
    const href = contexts.length > 0 ? links.file(file, contexts) : '';
    const last = runs.at(-1);
    if (last?.href === href) last.members.push(scenario);
    else runs.push({ key: id, href, contexts, members: [scenario] });
  }
  return runs.map(({ key, href, contexts, members }) => (
    <div key={key} class="run">
      {href && (
        <a class="contexts" href={href}>
          <Found text={contexts.join(' › ')} />
        </a>
      )}
      {members.map(draw)}
    </div>
  ));
}
