/** A file was written for a database with another name, often on another server. */
import { quoteName } from '../quote.js';
import { encodingSetBy } from './client-encoding.js';

export interface Surroundings {
  database: string;
  /** The roles that the server had before the migrations, and that no statement has tried to create yet. */
  oldRoles: Set<string>;
  /** The other databases that the files have made. Any further one may be somebody's real database. */
  madeDatabases: Set<string>;
  /** Hears of each statement that may create a role. */
  onRoleStatement(text: string): void;
  log(text: string): void;
}

export const CREATES_SOME_ROLE = /\bcreate\s+(role|user|group)\s/i;

const NAME = String.raw`("(?:[^"]|"")+"|[^\s;"]+)`;
const CREATES_ROLE = new RegExp(String.raw`^create\s+(?:role|group|user(?!\s+mapping\b))\s+${NAME}`, 'i');
const CREATES_DATABASE = new RegExp(String.raw`^create\s+database\s+${NAME}`, 'i');
const DROPS_DATABASE = new RegExp(String.raw`^drop\s+database\s+(?:if\s+exists\s+)?${NAME}`, 'i');
/** The words before the database's name, and that name. */
const NAMES_DATABASE = [
  String.raw`^(?<start>alter\s+(?:(?:role|user)\s+${NAME}\s+in\s+)?database\s+)(?<name>${NAME})(?=\s+(?:(?:re)?set|owner|connection\s+limit)\s)`,
  String.raw`^(?<start>(?:(?:grant|revoke)\s[\w\s,]*?|comment\s+)\bon\s+database\s+)(?<name>${NAME}(?:\s*,\s*${NAME})*)(?=\s+(?:to|from|is)\s)`,
].map((source) => new RegExp(source, 'i'));
const OWNERS_AND_RIGHTS =
  /^(alter\b[^]*\bowner\s+to\b|grant\b|revoke\b|alter\s+default\s+privileges\b|comment\s+on\s+(extension|schema)\b|set\s+(transaction_timeout|session\s+authorization)\b)/i;
/** An unknown role or setting; no right; an unknown role in SET. */
const OF_ANOTHER_SERVER = ['42704', '42501', '22023'];

/** What `pg_dump --clean` begins with. */
const CLEANS = /^(drop\s|alter\s[^]*\sdrop\s+(constraint|default)\b|select\s+pg_catalog\.lo_unlink\b)/i;
/** No such table, object, function or schema. */
const NOT_THERE = ['42P01', '42704', '42883', '3F000'];
const CREATES_PUBLIC = /^create\s+schema\s+"?public"?\s*;/i;

function nameIn(written: string): string {
  return written.startsWith('"') ? written.slice(1, -1).replaceAll('""', '"') : written.toLowerCase();
}

/** The statement to send in place of `text`, if any. */
export function adapt(text: string, surroundings: Surroundings): string | undefined {
  const { database, madeDatabases, oldRoles, onRoleStatement, log } = surroundings;
  // The file has been decoded already, and the driver sends UTF-8.
  if (encodingSetBy(text)) return undefined;
  const role = CREATES_ROLE.exec(text)?.[1];
  if (role && oldRoles.delete(nameIn(role))) return void log(`the server has the role ${role} already`);
  if (CREATES_SOME_ROLE.test(text)) onRoleStatement(text);
  const made = CREATES_DATABASE.exec(text)?.[1];
  if (made) madeDatabases.add(nameIn(made));
  const dropped = DROPS_DATABASE.exec(text)?.[1];
  if (dropped && !madeDatabases.has(nameIn(dropped))) {
    return void log(`the database ${dropped} is not dropped, because these files did not make it`);
  }
  const { start, name } = NAMES_DATABASE.map((pattern) => pattern.exec(text)).find(Boolean)?.groups ?? {};
  if (!start || !name || nameIn(name) === database || madeDatabases.has(nameIn(name))) return text;
  log(`what is meant for the database ${name} is given to this one`);
  return start + quoteName(database) + text.slice(start.length + name.length);
}

/** psql goes on after an error, and everyone who loads a dump from another server relies on that for these. */
export function isExcusedInDump(text: string, code = ''): boolean {
  if (NOT_THERE.includes(code) && CLEANS.test(text)) return true;
  if (code === '42P06' && CREATES_PUBLIC.test(text)) return true;
  return OF_ANOTHER_SERVER.includes(code) && OWNERS_AND_RIGHTS.test(text);
}
