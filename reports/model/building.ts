/** Helpers for making and arranging the model. Nothing here needs Node, so the HTML viewer bundles it too. */
import type { Status, StatusCounts } from './report-types.js';

/** The model leaves out an empty list. */
export function some<Item>(items: Item[] | undefined): Item[] | undefined {
  return items?.length ? items : undefined;
}

/** The model leaves out a flag that is off. */
export function flag(condition: unknown): true | undefined {
  return condition ? true : undefined;
}

export function slug(text: string): string {
  const letters = text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return (letters.match(/[a-z0-9]+/g) ?? []).join('-');
}

export function countStatuses(items: readonly { status: Status }[]): StatusCounts {
  const counts: StatusCounts = {
    failed: 0,
    interrupted: 0,
    flaky: 0,
    pending: 0,
    skipped: 0,
    'expected-failure': 0,
    passed: 0,
  };
  for (const { status } of items) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}

/** The groups are in the order of their first items. An item can have several keys. */
export function indexBy<Item, Key>(
  items: Iterable<Item>,
  keysOf: (item: Item) => Iterable<Key>,
): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      const group = groups.get(key);
      if (group) group.push(item);
      else groups.set(key, [item]);
    }
  }
  return groups;
}

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): [Item, ...Item[]][] {
  return [...indexBy(items, (item) => [keyOf(item)]).values()];
}

export function distinctBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[] {
  return groupBy(items, keyOf).map(([first]) => first);
}

/** Orders texts alike on every machine, whatever its locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Hands out each name once, and numbers the later askers: `name`, `name2`. */
export function uniqueNames(separator = '', taken: string[] = []): (name: string) => string {
  const next = new Map(taken.map((name) => [name, 2]));
  return (name) => {
    let unique = name;
    let number = next.get(name) ?? 2;
    while (next.has(unique)) unique = `${name}${separator}${number++}`;
    next.set(unique, 2).set(name, number);
    return unique;
  };
}
