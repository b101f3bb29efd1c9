import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { CaseError, cited, forCallerOf, MAX_CASES, tooManyCases } from './case-error.js';
import { membersOf, type EnumLike } from './enums.js';
import { mark, type AnyRow, type Marked, type Source } from './marks.js';
import { coverPairs } from './pairs.js';
import { checkedForCount, listed, mayBeEmpty } from './rows.js';

type ItemOf<S> = S extends Source<infer Row> ? Row : never;
type Axis = Source<AnyRow> | AnyRow[];

export interface Combination {
  <Axes extends [Axis, Axis, ...Axis[]]>(...axes: Axes): { [At in keyof Axes]: ItemOf<Axes[At]> }[];
  <Axes extends Readonly<Record<string, Axis>>>(axes: Axes): { -readonly [Name in keyof Axes]: ItemOf<Axes[Name]> }[];
}

export function from<Sources extends Axis[]>(...sources: Sources): ItemOf<Sources[number]>[] {
  const name = 'cases.from';
  return forCallerOf(from, () => {
    const lists = sources.map((source) => listed(source, name));
    if (lists.reduce((sum, { length }) => sum + length, 0) > MAX_CASES) throw tooManyCases(name);
    const rows = lists.flat() as ItemOf<Sources[number]>[];
    return lists.some(mayBeEmpty) ? checkedForCount(rows, name, true) : rows;
  });
}

type Choice<Enum> = readonly (keyof Enum | Enum[keyof Enum])[] | RegExp;

export function enumMembers<Enum extends EnumLike>(
  type: Enum,
  options: { include?: Choice<Enum>; exclude?: Choice<Enum> } = {},
): Marked<Enum[keyof Enum]>[] {
  warnOfUnknownOptions('cases.enum()', options, ['include', 'exclude']);
  const { include, exclude } = options;
  return forCallerOf(enumMembers, () => {
    const members = membersOf(type);
    const chosen = (choice: Choice<Enum>): typeof members => {
      if (choice instanceof RegExp) return members.filter(([name]) => name.search(choice) >= 0);
      return choice.flatMap((wanted) => {
        const found = members.filter((member) => (member as unknown[]).includes(wanted));
        if (found.length > 0) return found;
        throw new CaseError(
          `The enum has no member ${cited(wanted)}. It has ${members.map(([name]) => name).join(', ')}.`,
        );
      });
    };
    const [included, excluded] = [include ? chosen(include) : members, exclude ? chosen(exclude) : []];
    return members
      .filter((member) => included.includes(member) && !excluded.includes(member))
      .map(([label, value]) => mark(value, { label }) as Marked<Enum[keyof Enum]>);
  });
}

/** `choose` gives, for each case, the index of its value on each axis. */
function combination(name: string, choose: (sizes: number[]) => number[][]): Combination {
  const combine = (...given: unknown[]): unknown[] =>
    forCallerOf(combine, () => {
      const [first] = given;
      const named = given.length === 1 && typeof first === 'object' && first !== null && !(Symbol.iterator in first);
      const axes = Object.entries<unknown>(named ? { ...first } : { ...given }).map(([key, source]) => {
        const values = listed(source, name);
        if (values.length > 0 || mayBeEmpty(values)) return { key, values };
        throw new CaseError(`${name} has no values for ${named ? key : `argument ${+key + 1}`}, so it has no cases.`);
      });
      if (axes.length === 0)
        throw new CaseError(`${name} needs lists of values, as in { size: [1, 2], kind: ['a', 'b'] }.`);
      const sizes = axes.map(({ values }) => values.length);
      const rows = checkedForCount(sizes.includes(0) ? [] : choose(sizes), name, true).map((indexes) => {
        const entries = axes.map(({ key, values }, axis) => [key, values[indexes[axis] ?? 0]] as const);
        return named ? Object.fromEntries(entries) : entries.map(([, value]) => value);
      });
      return checkedForCount(rows, name, true);
    });
  return combine as Combination;
}

export const product = combination('cases.product', (sizes) => {
  const count = sizes.reduce((all, size) => all * size, 1);
  if (count > MAX_CASES) {
    throw new CaseError(
      `cases.product would make ${count.toLocaleString('en-US')} cases (${sizes.join(' × ')}), and the limit is 100,000. ` +
        'cases.pairs covers every pair of values with far fewer.',
    );
  }
  return sizes.reduce<number[][]>(
    (rows, size) => rows.flatMap((row) => Array.from({ length: size }, (_, index) => [...row, index])),
    [[]],
  );
});

export const pairs = combination('cases.pairs', (sizes) => {
  const [longest = 1, next = 1] = sizes.toSorted((a, b) => b - a);
  if (longest * next > MAX_CASES) throw tooManyCases('cases.pairs');
  return coverPairs(sizes);
});
