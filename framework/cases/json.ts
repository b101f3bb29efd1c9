import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { CaseError, cited, forCallerOf, MAX_BYTES, MAX_CASES, pathFromCallerOf } from './case-error.js';
import { succeeds, tooManyBytes, tooManyCases } from './case-error.js';
import { isSchema, type Converted, type Converter, type RowOf } from './column.js';
import { headingKey } from './header.js';
import { parsed, placeInJson, unroundedAt, type JsonPath, type JsonText } from './json-text.js';
import { note } from './marks.js';
import { readText, shownPath, statOf, type FileOptions } from './read-text.js';
import {
  convertRows,
  checkedForCount,
  fieldsOfColumns,
  READ_OPTIONS,
  type Field,
  type RawRow,
  type ReadOptions,
} from './rows.js';

export interface JsonOptions extends ReadOptions, FileOptions {
  /** The field that names each case. Unless it is one of the columns too, it is no part of the row. */
  nameFrom?: string;
}

const JSON_OPTIONS = ['nameFrom', 'encoding', ...READ_OPTIONS] as const;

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
  file: JsonText;
  path: JsonPath;
}

export const jsonFile = ((path: string | URL, columns?: object, options: JsonOptions = {}): unknown[] => {
  warnOfUnknownOptions('cases.jsonFile()', options, JSON_OPTIONS);
  const location = pathFromCallerOf(jsonFile, path);
  return forCallerOf(jsonFile, () => {
    const file = { source: shownPath(location), text: readText(location, options) };
    const values = file.text.trim() ? parsed(file) : [];
    if (!Array.isArray(values)) {
      throw new CaseError(`${placeInJson(file, [])}: the file must hold an array, with one item for each case.`);
    }
    checkedForCount(values, file.source, options.allowEmpty);
    const items = values.map((value: unknown, index) => ({ value, file, path: [index] }));
    return checkedForCount(rowsOf(items, columns, options), file.source, options.allowEmpty);
  });
}) as JsonSource;

export const jsonFolder = ((path: string | URL, columns?: object, options: JsonOptions = {}): unknown[] => {
  warnOfUnknownOptions('cases.jsonFolder()', options, JSON_OPTIONS);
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
    return checkedForCount(rowsOf(items, columns, options), source, options.allowEmpty);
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
    return (['string', 'number', 'bigint'].includes(typeof own) ? String(own).trim() : '') || name;
  });
  const [first] = items;
  if (first && nameFrom && !items.some(({ value }) => isObject(value) && keyOf(value, nameFrom) in value)) {
    throw new CaseError(
      `${placeInJson(first.file, first.path)}: no case has the field "${nameFrom}", which nameFrom names.`,
    );
  }
  if (columns === undefined || isSchema(columns)) {
    return wholeRows(items, columns, options).map((row, index) => {
      const name = names[index];
      return name && isObject(row) && Object.isExtensible(row) ? note(row, { name }) : row;
    });
  }

  const fields = fieldsOfColumns(columns);
  const rows = items.map(({ value, file, path }, index): RawRow => {
    if (!isObject(value))
      throw new CaseError(`${placeInJson(file, path)}: ${cited(value)} is not an object with the case's fields.`);
    if (Array.isArray(value) && value.length > fields.length) {
      throw new CaseError(
        `${placeInJson(file, path)}: the row has ${value.length} cells, but there are ${fields.length} columns.`,
      );
    }
    const keys = fields.map(({ name }, at) => (Array.isArray(value) ? at : keyOf(value, name)));
    return {
      values: fields.map((field, at) => valueFor(field, value, keys[at] ?? 0)),
      name: names[index],
      place: (field) => `${placeInJson(file, [...path, keys[field] ?? 0])} (${fields[field]?.name})`,
    };
  });
  return convertRows(rows, fields, options);
}

/** A converter of the user's gets all the digits of a long fraction as text, unless it takes or makes only numbers. */
function valueFor({ column }: Field, row: Record<string, unknown>, key: string | number): unknown {
  const literal = column.traits.own && unroundedAt(row, key);
  const read = (value: unknown): unknown => column.read(value, undefined as never);
  const makesNumber = (): boolean => succeeds(() => read(row[key])) && typeof read(row[key]) === 'number';
  if (literal && succeeds(() => read(literal)) && !makesNumber()) return literal;
  return Object.hasOwn(row, key) ? row[key] : undefined;
}

/** Each item as it is, or as one schema gives it. */
function wholeRows(items: Item[], schema: object | undefined, { nameFrom }: JsonOptions): unknown[] {
  if (schema) {
    const rows = items.map(({ value, file, path }) => ({ values: [value], place: () => placeInJson(file, path) }));
    return convertRows(rows, fieldsOfColumns({ schema }), {}, { tuples: true }).map((row) => (row as unknown[])[0]);
  }
  return items.map(({ value }) => {
    if (nameFrom !== undefined && isObject(value)) Reflect.deleteProperty(value, keyOf(value, nameFrom));
    return value;
  });
}
