import type { TagRecord } from '../record/record.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';

declare const tagBrand: unique symbol;

/**
 * A tag as it goes in a `tags` list: the tag itself, or the tag with values.
 *
 * @example
 * const tags: TagUse[] = [Smoke, Issue(42)];
 */
export interface TagUse {
  readonly [tagBrand]: true;
}

/**
 * A typed tag. Use it as it is, or call it with values.
 *
 * @example
 * const Priority: Tag<'high' | 'low'> = tag('priority', { values: ['high', 'low'] });
 */
export interface Tag<Value> extends TagUse {
  (value: Value, ...more: Value[]): TagUse;
}

interface TagOptions<Value> {
  description?: string;
  /** A CSS colour. */
  color?: string;
  /** The only values allowed. */
  values?: readonly Value[];
  /** The address that the tag links to, or a function that makes it from the value. */
  link?: string | ((value: Value) => string);
  /** A scenario with this tag has these too. */
  parents?: readonly TagUse[];
}

const records = new WeakMap<object, TagRecord[]>();

function use<T extends object>(holder: T, tags: TagRecord[]): T & TagUse {
  records.set(holder, tags);
  return holder as T & TagUse;
}

export function tagRecordsOf(uses: readonly TagUse[] = []): TagRecord[] {
  return uses.flatMap((tagUse) => {
    const found = records.get(tagUse);
    if (found) return found;
    throw new Error(
      `\`tags\` takes typed tags, and ${JSON.stringify(tagUse)} is not one.\n` +
        `Make it with tag('name'). A plain Playwright tag goes in \`tag\`.`,
    );
  });
}

/**
 * Declares a typed tag. On a scenario or a group it is also the Playwright tag `@name` or `@name:value`, with
 * hyphens for spaces, so `--grep` selects it and its parents.
 *
 * @example
 * const Issue = tag<number>('issue', { link: (id) => `https://tracker.example/issues/${id}` });
 * scenario('a refund is paid out', about({ tags: [Issue(42)] }), async ({ given }) => {});
 */
export function tag<const Value extends string | number = string | number>(
  name: string,
  options: TagOptions<Value> = {},
): Tag<Value> {
  const bareName = name.trim().replace(/^@/, '');
  if (!bareName) throw new Error(`A tag needs a name, as in tag('smoke').`);
  warnOfUnknownOptions('tag()', options, ['description', 'color', 'values', 'link', 'parents']);
  const { description, color, values, link } = options;
  const parents = options.parents && tagRecordsOf(options.parents);
  const idOf = (text: string): string => `@${text.replace(/\s+/g, '-')}`;
  const bare: TagRecord = { id: idOf(bareName), name: bareName, description, color, parents };
  if (typeof link === 'string') bare.link = link;

  const withValue = (value: Value): TagRecord => {
    if (values && !values.includes(value)) {
      throw new Error(`The tag "${bareName}" has no value "${value}". Its values are: ${values.join(', ')}.`);
    }
    const address = typeof link === 'function' ? link(value) : link;
    return { ...bare, id: idOf(`${bareName}:${value}`), value: String(value), link: address };
  };
  return use((...given: Value[]) => use({}, given.length ? given.map(withValue) : [bare]), [bare]);
}
