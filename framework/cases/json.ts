import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Jsonc from 'jsonc-parser';
import { CaseError, cited, forCallerOf, MAX_BYTES, MAX_CASES, pathFromCallerOf } from './case-error.js';
import { tooManyBytes, tooManyCases } from './case-error.js';
import { isSchema, type Converted, type Converter, type RowOf } from './column.js';
import { headingKey } from './grid.js';
import { note } from './marks.js';
import { lineAt, readText, shownPath, statOf, type FileOptions } from './read-text.js';
import { convertRows, counted, fieldsOf, type RawRow, type ReadOptions } from './rows.js';

export interface JsonOptions extends ReadOptions, FileOptions {
  /** The field that names each case. Unless it is one of the columns too, it is no part of the row. */
  nameFrom?: string;
}

/** A function gets the JSON value, which need not be text. As a method's parameter, it may be typed more narrowly. */
type JsonConverter = Exclude<Converter, (text: string) => unknown> | { convert(value: unknown): unknown }['convert'];
type Schema = Extract<Converter, { '~standard': unknown }>;

export interface JsonSource {
  <S extends Schema>(path: string | URL, schema: S, options?: JsonOptions): Converted<S>[];
  <C extends Readonly<Record<string, JsonConverter>>>(
    path: string | URL,
    columns: C,
    options?: JsonOptions,
  ): RowOf<C>[];
  <Row = Record<string, unknown>>(path: string | URL, columns?: undefined, options?: JsonOptions): Row[];
}

/** One case, and the way to it in its file. */
interface Item {
  value: unknown;
  name?: string;
  file: { source: string; text: string };
  path: Jsonc.JSONPath;
}

export const jsonFile = ((path: string | URL, columns?: object, options: JsonOptions = {}): unknown[] => {
  const location = pathFromCallerOf(jsonFile, path);
  return forCallerOf(jsonFile, () => {
    const file = { source: shownPath(location), text: readText(location, options) };
    const values = file.text.trim() ? parsed(file) : [];
    if (!Array.isArray(values)) {
      throw new CaseError(`${placeOf(file, [])}: the file must hold an array, with one item for each case.`);
    }
    counted(values, file.source, options.allowEmpty);
    const items = values.map((value: unknown, index) => ({ value, file, path: [index] }));
    return counted(rowsOf(items, columns, options), file.source, options.allowEmpty);
  });
}) as JsonSource;

export const jsonFolder = ((path: string | URL, columns?: object, options: JsonOptions = {}): unknown[] => {
  const folder = pathFromCallerOf(jsonFolder, path);
  return forCallerOf(jsonFolder, () => {
    const source = shownPath(folder);
    if (!statOf(folder).isDirectory())
      throw new CaseError(`${source} is not a folder. For a file, use cases.jsonFile.`);
    const names = readdirSync(folder).filter((name) => /^[^.].*\.json$/i.test(name));
    if (names.length > MAX_CASES) throw tooManyCases(source);
    if (names.reduce((sum, name) => sum + statOf(join(folder, name)).size, 0) > MAX_BYTES) throw tooManyBytes(source);
    const items = inNaturalOrder(names).map((name): Item => {
      const file = { source: shownPath(join(folder, name)), text: readText(join(folder, name), options) };
      return { value: parsed(file), name: name.slice(0, -'.json'.length).normalize('NFC'), file, path: [] };
    });
    return counted(rowsOf(items, columns, options), source, options.allowEmpty);
  });
}) as JsonSource;

/** `2.json` is before `10.json`, whatever the machine's locale and file system. */
function inNaturalOrder(names: string[]): string[] {
  return names
    .map((name) => ({
      name,
      key: `${name
        .normalize('NFC')
        .toLowerCase()
        .replace(/\d+/g, (n) => n.padStart(20, '0'))}\0${name}`,
    }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ name }) => name);
}

function jsonc(): typeof Jsonc {
  return createRequire(import.meta.url)('jsonc-parser') as typeof Jsonc;
}

/** The slower parser is for what people add by hand, comments and trailing commas, and to place an error. */
function parsed({ source, text }: Item['file']): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const errors: Jsonc.ParseError[] = [];
    const value: unknown = jsonc().parse(text, errors, { allowTrailingComma: true });
    const [first] = errors;
    if (!first) return value;
    const problem = jsonc()
      .printParseErrorCode(first.error)
      .replace(/\B(?=[A-Z])/g, ' ')
      .toLowerCase();
    // A longer token may be a secret.
    const token =
      first.length > 0 && first.length < 10
        ? ` at ${cited(text.slice(first.offset, first.offset + first.length))}`
        : '';
    throw new CaseError(`${source}, ${position(text, first.offset)}: this is not valid JSON: ${problem}${token}.`);
  }
}

function position(text: string, offset: number): string {
  return `line ${lineAt(text, offset)}, column ${offset - text.slice(0, offset).lastIndexOf('\n')}`;
}

function placeOf({ source, text }: Item['file'], path: Jsonc.JSONPath): string {
  const root = jsonc().parseTree(text);
  const node = root && (jsonc().findNodeAtLocation(root, path) ?? jsonc().findNodeAtLocation(root, path.slice(0, -1)));
  return `${source}, ${position(text, node?.offset ?? 0)}`;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function keyOf(value: object, name: string): string {
  if (Object.hasOwn(value, name)) return name;
  return Object.keys(value).find((key) => headingKey(key) === headingKey(name)) ?? name;
}

function rowsOf(items: Item[], columns: object | undefined, options: JsonOptions): unknown[] {
  const { nameFrom } = options;
  const names = items.map(({ value, name }) => {
    const own = nameFrom !== undefined && isObject(value) ? value[keyOf(value, nameFrom)] : undefined;
    return (typeof own === 'string' || typeof own === 'number' ? String(own).trim() : '') || name;
  });
  const [first] = items;
  if (first && nameFrom && !items.some(({ value }) => isObject(value) && keyOf(value, nameFrom) in value)) {
    throw new CaseError(
      `${placeOf(first.file, first.path)}: no case has the field "${nameFrom}", which nameFrom names.`,
    );
  }
  if (columns === undefined || isSchema(columns)) {
    return wholeRows(items, columns, options).map((row, index) => {
      const name = names[index];
      return name && isObject(row) && Object.isExtensible(row) ? note(row, { name }) : row;
    });
  }

  const fields = fieldsOf(columns);
  const rows = items.map(({ value, file, path }, index): RawRow => {
    if (!isObject(value))
      throw new CaseError(`${placeOf(file, path)}: ${cited(value)} is not an object with the case's fields.`);
    if (Array.isArray(value) && value.length > fields.length) {
      throw new CaseError(
        `${placeOf(file, path)}: the row has ${value.length} cells, but there are ${fields.length} columns.`,
      );
    }
    const keys = fields.map(({ name }, at) => (Array.isArray(value) ? at : keyOf(value, name)));
    return {
      values: keys.map((key) => (Object.hasOwn(value, key) ? value[key] : undefined)),
      name: names[index],
      place: (field) => `${placeOf(file, [...path, keys[field] ?? 0])} (${fields[field]?.name})`,
    };
  });
  return convertRows(rows, fields, options);
}

/** Each item as it is, or as one schema gives it. */
function wholeRows(items: Item[], schema: object | undefined, { nameFrom }: JsonOptions): unknown[] {
  if (schema) {
    const rows = items.map(({ value, file, path }) => ({ values: [value], place: () => placeOf(file, path) }));
    return convertRows(rows, fieldsOf({ schema }), {}, { tuples: true }).map((row) => (row as unknown[])[0]);
  }
  return items.map(({ value }) => {
    if (nameFrom !== undefined && isObject(value)) Reflect.deleteProperty(value, keyOf(value, nameFrom));
    return value;
  });
}
