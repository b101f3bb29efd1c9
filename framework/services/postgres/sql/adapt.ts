/** A file was written for a database with another name, often on another server. */
import { quoteName } from '../quote.js';
import { SETS_ENCODING } from './decode.js';

export interface Surroundings {
  database: string;
  /** The roles that the server had before the migrations, and that no statement has tried to create yet. */
  oldRoles: Set<string>;
  /** Hears of each statement that may create a role. */
  onRoleStatement(text: string): void;
  log(text: string): void;
}

export const CREATES_SOME_ROLE = /\bcreate\s+(role|user|group)\s/i;

const NAME = String.raw`("(?:[^"]|"")+"|[^\s;"]+)`;
const CREATES_ROLE = new RegExp(String.raw`^create\s+(?:role|group|user(?!\s+mapping\b))\s+${NAME}`, 'i');
const SETS_DATABASE = new RegExp(
  String.raw`^(alter\s+(?:(?:role|user)\s+${NAME}\s+in\s+)?database\s+)${NAME}(?=\s+(?:re)?set\s)`,
  'i',
);
const OWNERS_AND_RIGHTS =
  /^(alter\b[^]*\bowner\s+to\b|grant\b|revoke\b|alter\s+default\s+privileges\b|comment\s+on\s+(extension|schema)\b|set\s+(transaction_timeout|session\s+authorization)\b)/i;
/** An unknown role or setting; no right; an unknown role in SET. */
const OF_ANOTHER_SERVER = ['42704', '42501', '22023'];

function nameIn(written: string): string {
  return written.startsWith('"') ? written.slice(1, -1).replaceAll('""', '"') : written.toLowerCase();
}

/** The statement to send in place of `text`, if any. */
export function adapt(text: string, surroundings: Surroundings, isDump: boolean): string | undefined {
  const { database, oldRoles, onRoleStatement, log } = surroundings;
  // The file has been decoded already, and the driver sends UTF-8.
  if (/^set\s/i.test(text) && SETS_ENCODING.exec(text)?.index === 0) return undefined;
  if (isDump && /^(create|drop)\s+database\b/i.test(text)) {
    throw new Error('the dump makes a database of its own. Dump one database, with pg_dump and without --create.');
  }
  const role = CREATES_ROLE.exec(text)?.[1];
  if (role && oldRoles.delete(nameIn(role))) return void log(`the server has the role ${role} already`);
  if (CREATES_SOME_ROLE.test(text)) onRoleStatement(text);
  return text.replace(SETS_DATABASE, (all, start: string, _role: string, name: string) => {
    if (nameIn(name) === database) return all;
    log(`a setting for the database ${name} is given to this one`);
    return start + quoteName(database);
  });
}

/** psql goes on after an error, and everyone who loads a dump from another server relies on that for these. */
export function isExcusedInDump(text: string, code = ''): boolean {
  return OF_ANOTHER_SERVER.includes(code) && OWNERS_AND_RIGHTS.test(text);
}
