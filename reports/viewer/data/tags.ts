/** The tag hierarchy. Besides declared parents, the values of one tag gather under its name: `issue`, then `issue: 7`. */
import { indexBy } from '../../model/building.js';
import type { Scenario, Tag } from '../../model/report-types.js';
import { report } from './shown-report.js';
import { collator, tagName } from './words.js';

export const tagById = new Map(report.tags.map((tag) => [tag.id, tag]));

/** From the `id` of a tag with a value to that of its name alone. */
const families = new Map<string, string>();
for (const [name, members] of indexBy(report.tags, (tag) => [tag.name])) {
  const valued = members.filter(({ value }) => value !== undefined);
  const [first] = valued;
  if (!first || members.length < 2) continue;
  const id = members.find(({ value }) => value === undefined)?.id ?? `@${name}`;
  if (!tagById.has(id)) tagById.set(id, { ...first, id, value: undefined, link: undefined });
  for (const member of valued) families.set(member.id, id);
}

export function parentTags({ id, parents = [] }: Tag): Tag[] {
  const family = families.get(id);
  return (family ? [family] : parents).flatMap((parent) => tagById.get(parent) ?? []);
}

const tags = [...tagById.values()].sort((a, b) => collator.compare(tagName(a), tagName(b)));
const tagsByParent = indexBy(tags, parentTags);

export const scenariosByTag = indexBy(report.scenarios, ({ tags: ids = [] }) =>
  families.size > 0 ? new Set(ids.flatMap((id) => [id, families.get(id) ?? id])) : ids,
);

export function childTags(tag: Tag): Tag[] {
  return tagsByParent.get(tag) ?? [];
}

/** Tags without a parent, and one of each circle of tags that name each other as parents. */
export function rootTags(): Tag[] {
  const reached = new Set<Tag>();
  const reach = (tag: Tag): void => {
    if (reached.has(tag)) return;
    reached.add(tag);
    childTags(tag).forEach(reach);
  };
  return [...tags.filter((tag) => parentTags(tag).length === 0), ...tags].filter((tag) => {
    const isRoot = !reached.has(tag);
    reach(tag);
    return isRoot;
  });
}

/** A scenario's tags without those that it has only as the parent of another. */
export function ownTags({ tags: ids = [] }: Scenario): Tag[] {
  const all = ids.flatMap((id) => tagById.get(id) ?? []);
  const implied = new Set(all.flatMap(({ parents }) => parents ?? []));
  const own = all.filter(({ id }) => !implied.has(id));
  return own.length > 0 ? own : all;
}
