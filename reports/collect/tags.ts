import type { TagRecord } from '../../framework/record/record.js';
import { compareText, some } from '../model/building.js';
import type { Tag } from '../model/report-types.js';
import type { Context } from './context.js';
import type { RecordedTest } from './read-records.js';
import { titleOf, type Family } from './source-order.js';

/** Playwright also makes tags of the tail of an e-mail address, and of a case's data. Those are left out. */
function playwrightTags(recorded: RecordedTest): string[] {
  const declared = [...recorded.test.tags];
  if (declared.length === 0) return declared;
  for (const fromTitle of [...recorded.contexts, recorded.test.title].join(' ').match(/@\S+/g) ?? []) {
    if (declared.includes(fromTitle)) declared.splice(declared.indexOf(fromTitle), 1);
  }
  return [...declared, ...([...recorded.contexts, titleOf(recorded)].join(' ').match(/(?<!\S)@\S+/g) ?? [])];
}

export interface TagCollector {
  /** The ids of a scenario's tags and their ancestors. */
  tagsOf(family: Family): string[];
  all(): Tag[];
}

export function tagCollector({ clean }: Context): TagCollector {
  const typed = new Map<string, Tag>();
  const untyped = new Map<string, Tag>();

  function add({ id, name, value, description, color, link, parents = [] }: TagRecord, ids: Set<string>): string {
    const key = clean(id);
    ids.add(key);
    const parentIds = parents.map((parent) => add(parent, ids));
    typed.set(key, {
      id: key,
      name: clean(name),
      value: clean(value),
      description: clean(description),
      color: clean(color),
      link: clean(link),
      parents: some([...new Set([...(typed.get(key)?.parents ?? []), ...parentIds])]),
    });
    return key;
  }

  return {
    tagsOf(family) {
      const ids = new Set<string>();
      for (const recorded of family) {
        for (const source of [...recorded.about, ...recorded.records]) source?.tags?.forEach((tag) => add(tag, ids));
        for (const id of playwrightTags(recorded).map((tag) => clean(tag))) {
          ids.add(id);
          untyped.set(id, { id, name: id.replace(/^@/, '') });
        }
      }
      return [...ids];
    },
    all: () => [...new Map([...untyped, ...typed]).values()].sort((a, b) => compareText(a.id, b.id)),
  };
}
