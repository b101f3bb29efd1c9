import { stripVTControlCharacters } from 'node:util';
import { CaseError } from './case-error.js';
import type { CaseField, PlannedCase } from './plan.js';

/** A template such as `[{index}] {days} days`, or a function of the row. */
export type Naming<Row> = string | ((row: Row, about: { index: number; name: string | undefined }) => string);

const DEFAULT_TEMPLATE = '[{index}] {case}';
const MAX_VALUE = 100;
const MAX_TITLE = 200;

/** One title for each case: on one line, bounded, and different from the others. */
export function titlesOf(
  planned: readonly PlannedCase[],
  naming: Naming<never> = DEFAULT_TEMPLATE,
  mask: (text: string) => string,
): string[] {
  const titleOf = typeof naming === 'string' ? compileTemplate(naming, planned) : byFunction(naming, mask);
  const taken = new Set<string>();
  return planned.map((one, at) => {
    let title = cut(titleOf(one, at + 1).trim()) || `[${at + 1}]`;
    while (taken.has(title)) title += ` [${at + 1}]`;
    taken.add(title);
    return title;
  });
}

type TitleOf = (one: PlannedCase, index: number) => string;

function byFunction(naming: Exclude<Naming<never>, string>, mask: (text: string) => string): TitleOf {
  if (typeof naming !== 'function') throw new CaseError('The option title must be a template or a function.');
  return ({ row, name }, index) => {
    const title: unknown = naming(row as never, { index, name });
    if (typeof title === 'string') return inert(mask(title));
    throw new CaseError(
      `The option title gave case ${index} a value of type ${typeof title}. It must return a string.`,
    );
  };
}

const BUILT_IN: Record<string, TitleOf> = {
  index: (_, index) => String(index),
  case: ({ name, fields }) => (name ? inert(name) : listOf(fields, true)),
  arguments: ({ fields }) => listOf(fields, true),
  values: ({ fields }) => listOf(fields, false),
};

function compileTemplate(template: string, planned: readonly PlannedCase[]): TitleOf {
  const parts = template.split(/(\{\{|\}\}|\{[^{}]*\})/).map((part, at): TitleOf => {
    if (at % 2 === 0) return () => part;
    if (part === '{{' || part === '}}') return () => part.slice(1);
    const key = part.slice(1, -1);
    const builtIn = Object.hasOwn(BUILT_IN, key) && BUILT_IN[key];
    if (builtIn) return builtIn;
    const find = ({ fields }: PlannedCase): CaseField | undefined =>
      fields.find((field) => field?.name === key) ?? (/^\d+$/.test(key) ? fields[Number(key)] : undefined);
    if (planned.length > 0 && !planned.some(find)) {
      const names = planned[0]?.fields.flatMap((field, position) => (field?.unnamed ? position : (field?.name ?? [])));
      const known = [...Object.keys(BUILT_IN), ...(names ?? [])].map((name) => `{${name}}`).join(', ');
      throw new CaseError(
        `In the title "${template}", ${part} is no field of the rows. Use ${known}, and {{ for a brace.`,
      );
    }
    return (one) => valueOf(find(one));
  });
  return (one, index) => parts.reduce((title, part) => title + part(one, index), '');
}

/** Values are left out whole. A step may yet declare one secret, and half of it could not be masked in the report. */
function listOf(fields: PlannedCase['fields'], withNames: boolean): string {
  let list = '';
  for (const field of fields) {
    if (!field) continue;
    const item = withNames && !field.unnamed ? `${inert(field.name)} = ${valueOf(field)}` : valueOf(field);
    if (list && list.length + item.length > MAX_TITLE - 20) return `${list}, …`;
    list += list ? `, ${item}` : item;
  }
  return list;
}

function valueOf(field: CaseField | undefined): string {
  const text = field?.brief ?? 'undefined';
  return text.length > MAX_VALUE ? `<${text.length} characters>` : inert(text);
}

/**
 * Puts data on one line, and keeps an `@word` in it from becoming a tag that `--grep` would select or leave out: the
 * zero-width space after the `@` ends a tag. An e-mail address stays as it is, so that it can be searched for.
 */
function inert(text: string): string {
  if (!/[^ -?A-~]/.test(text)) return text;
  return stripVTControlCharacters(text)
    .replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')
    .replace(/(?<![\p{L}\d_*])@(?=\S)/gu, '@\uFEFF');
}

function cut(title: string): string {
  if (title.length <= MAX_TITLE) return title;
  const space = title.lastIndexOf(' ', MAX_TITLE - 2);
  if (space > MAX_TITLE / 2) return `${title.slice(0, space)} …`;
  return `${title.slice(0, MAX_TITLE - 1).replace(/[\uD800-\uDBFF]$/, '')}…`;
}
