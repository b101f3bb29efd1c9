/** The three ways to find a scenario: by where it is written, by story and by tag. */
import { indexBy } from '../../model/building.js';
import type { Scenario, Tag } from '../../model/report-types.js';
import { links } from '../route.js';
import { report } from './shown-report.js';
import { childTags, rootTags, scenariosByTag } from './tags.js';
import { tagName } from './words.js';

export interface TreeNode {
  label: string;
  href: string;
  scenarios: Scenario[];
  /** Made when first shown, so that a large suite pays only for what is opened. */
  children?: () => TreeNode[];
}

export const scenariosByStory = indexBy(report.scenarios, ({ story }) => (story === undefined ? [] : [story]));

function nodesBy(
  scenarios: Scenario[],
  partsOf: (scenario: Scenario) => string[],
  depth: number,
  describe: (parts: string[], members: Scenario[]) => Pick<TreeNode, 'href' | 'children'>,
): TreeNode[] {
  const groups = indexBy(scenarios, (scenario) => partsOf(scenario).slice(depth, depth + 1));
  return [...groups].map(([label, members]) => {
    const parts = members.slice(0, 1).flatMap(partsOf);
    return { label, scenarios: members, ...describe(parts.slice(0, depth + 1), members) };
  });
}

function contextsBelow(file: string, scenarios: Scenario[], depth: number): TreeNode['children'] {
  if (!scenarios.some(({ contexts = [] }) => contexts.length > depth)) return undefined;
  return () =>
    nodesBy(
      scenarios,
      ({ contexts = [] }) => contexts,
      depth,
      (contexts, members) => ({ href: links.file(file, contexts), children: contextsBelow(file, members, depth + 1) }),
    );
}

export function fileTree(scenarios = report.scenarios, depth = 0): TreeNode[] {
  return nodesBy(
    scenarios,
    ({ file }) => file.split('/'),
    depth,
    (parts, members) => {
      const path = parts.join('/');
      const isFile = members[0]?.file === path;
      return {
        href: links.file(path),
        children: isFile ? contextsBelow(path, members, 0) : () => fileTree(members, depth + 1),
      };
    },
  );
}

export function storyTree(): TreeNode[] {
  return report.stories.map(({ id, title }) => ({
    label: title,
    href: links.story(id),
    scenarios: scenariosByStory.get(id) ?? [],
  }));
}

export function tagTree(tags = rootTags(), above: Tag[] = []): TreeNode[] {
  return tags.map((tag) => {
    const path = [...above, tag];
    const below = childTags(tag).filter((child) => !path.includes(child));
    return {
      label: tagName(tag),
      href: links.tag(tag.id),
      scenarios: scenariosByTag.get(tag.id) ?? [],
      children: below.length > 0 ? () => tagTree(below, path) : undefined,
    };
  });
}
