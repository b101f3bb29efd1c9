/** Many tools keep the way up and the way down in one file, and tell them apart by comments on lines of their own. */
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { hasDumpHeader, lineEndsIn, shown, textOf } from '../sql/decode.js';
import { MOST_CHARACTERS, TOO_LONG } from '../sql/line-reader.js';
import { outerLevel, outlineOf, withoutComments } from '../sql/outline.js';
import type { SqlFile } from '../sql/run-file.js';
import { unclear, type Tool } from './unclear.js';

interface Dialect {
  name: string;
  /** Without it, the way up begins with the file. */
  up?: RegExp;
  down?: RegExp;
  /** What else shows that a file is in this dialect. */
  sign?: RegExp;
  /** A line that ends a statement, with or without a semicolon. */
  separator?: RegExp;
  noTransaction?: RegExp;
  /** What only the tool itself can work out. */
  refuses?: [RegExp, Tool];
}

export interface Migration extends SqlFile {
  dialect?: string;
}

/** What comments in plain words can be: in migrations, in seeds, and where the folder's tool knows no such comments. */
export type Words = 'guessed' | 'only if explicit' | 'prose';

const DIALECTS: Dialect[] = [
  {
    name: 'dbmate',
    up: /^--\s*migrate:up(\s|$)/m,
    down: /^--\s*migrate:down(\s|$)/m,
    noTransaction: /^--\s*migrate:up[^\n]*\btransaction:false/m,
  },
  {
    name: 'goose',
    up: /^--\s*\+goose\s+up\b/im,
    down: /^--\s*\+goose\s+down\b/im,
    separator: /^--\s*\+goose\s+statementend\b/i,
    noTransaction: /^--\s*\+goose\s+no transaction\b/im,
  },
  {
    name: 'sql-migrate',
    up: /^--\s*\+migrate\s+up\b/im,
    down: /^--\s*\+migrate\s+down\b/im,
    separator: /^--\s*\+migrate\s+statementend\b/i,
    noTransaction: /^--\s*\+migrate\s+up\s+notransaction\b/im,
  },
  { name: 'Play', up: /^(#|--).*!Ups\b/m, down: /^(#|--).*!Downs\b/m },
  {
    name: 'tern',
    down: /^[ \t]*---- create above \/ drop below ----/m,
    noTransaction: /^---- tern: disable-tx ----/m,
    refuses: [/\{\{-?\s*(\.|template\b|env\b|install_snapshot\b|if\b|range\b)/, 'tern'],
  },
  {
    name: 'MyBatis',
    down: /^[ \t]*--\s*\/\/\s*@undo\b/im,
    refuses: [/\$\{\w+\}|^--\s*(\/\/\s*)?@delimiter/im, 'MyBatis'],
  },
  {
    name: 'Liquibase',
    sign: /^--\s*liquibase formatted sql/im,
    separator: /^--\s*changeset\s/i,
    refuses: [
      /^--\s*(changeset\s.*\b((context(Filter)?|labels|ignore|runWith|runOrder):|dbms:(?!postgresql\s)|endDelimiter:(?!;)|failOnError:false)|precondition|property\s|ignoreLines|include)|\$\{[\w.]+\}/im,
      'Liquibase',
    ],
  },
  { name: 'Atlas', sign: /^-- atlas:(txtar|delimiter)/m, refuses: [/^-- atlas:(txtar|delimiter)/m, 'Atlas'] },
  { name: 'Drizzle', sign: /--> statement-breakpoint/, separator: /^--> statement-breakpoint/ },
  { name: 'Migratus', sign: /^--;;/m, separator: /^--;;/ },
  {
    name: 'graphile-migrate',
    sign: /^--! Previous: /m,
    // It fills them in inside strings too. `::TEXT` and `HH24:MI` are none.
    refuses: [/(?:(?<![:\w]):[A-Z][A-Z\d_]+|:DATABASE_[A-Z_]+)\b/, 'graphile-migrate'],
  },
];

/** `-- Down (rollback)`, `-- Rollback script`. */
const AFTER_WORD = String.raw`(?: script| section| \((?:up|down|apply|forward|undo|rollback|revert)\))?`;
const RULE = String.raw`(?:\s*^[ \t]*--[-=#* \t]*\r?$)?`;
/** `-- Up`, `-- ==== DOWN ====`, `-- @down`, `-- rambler up`, `-- migration:down`: the many smaller tools. */
const marker = (words: string): RegExp =>
  new RegExp(
    String.raw`^[ \t]*--[-=#*+@!/\[ \t]*(?:\w+: ?|(?:rambler|\+\w+|migrate|migration) )?(?:${words})${AFTER_WORD}[-=#*:\] \t]*\r?$`,
    'im',
  );
const BY_WORD = {
  name: 'up and down',
  up: marker('up|upgrade|forward'),
  down: marker('down|downgrade|undo|rollback|revert'),
};
const UP_AND_DOWN = { ...BY_WORD, up: marker('up'), down: marker('down') };
const NODE_PG_MIGRATE = {
  name: 'node-pg-migrate',
  up: /^[ \t]*--[ \t-]*up[ \t]+migration/im,
  down: /^[ \t]*--[ \t-]*down[ \t]+migration/im,
};
const IS_UP_FILE = /(^|\.)up\.sql$|^[\d.]+\.do\./i;
const SOME_SQL = /^[ \t]*(?!--)[^\s;]/m;
const UNDOING = new RegExp(
  String.raw`(?:${BY_WORD.down.source}|${NODE_PG_MIGRATE.down.source}.*)${RULE}\s*^[ \t]*(begin;\s*)?(drop|alter|delete|truncate|revoke|update)\b`,
  'im',
);
const SIGNS = [...DIALECTS, NODE_PG_MIGRATE, BY_WORD].flatMap(({ up, down, sign }: Dialect) =>
  [up, down, sign].flatMap((each) => each ?? []),
);
const ANY_SIGN = new RegExp(SIGNS.map(({ source }) => source).join('|'), 'im');
/** Much faster than ANY_SIGN on the data of a dump. */
const SOME_COMMENT = /(^|[\r\n])[ \t]*(--|#)|-->/;
const LONGEST_SIGN = 200;

export async function wholeText(path: string): Promise<string> {
  if (statSync(path).size > MOST_CHARACTERS) throw new Error(`${shown(path)} is a migration that ${TOO_LONG}`);
  let text = '';
  for await (const piece of textOf(path)) text += piece;
  // The line ends of classic Mac OS.
  return text.includes('\n') ? text : text.replaceAll('\r', '\n');
}

async function isAnnotated(path: string): Promise<boolean> {
  let before = '';
  for await (const piece of textOf(path)) {
    const text = before + piece;
    if (SOME_COMMENT.test(text) && ANY_SIGN.test(text)) return true;
    before = piece.slice(-LONGEST_SIGN);
  }
  return false;
}

export function refuseAt(pattern: RegExp, text: string, path: string, tool: Tool): void {
  const found = pattern.exec(text);
  if (!found) return;
  const line = lineEndsIn(text.slice(0, found.index)) + 1;
  throw unclear(path, `has "${found[0].trim()}", whose meaning depends on the settings of ${tool}`, tool, line);
}

/** The way up of one file. */
export async function readMigration(path: string, words: Words): Promise<Migration> {
  if (!(await isAnnotated(path))) return { path };
  const outline = hasDumpHeader(path) ? await outlineOf(path) : undefined;
  const read = outline ?? (await wholeText(path));
  const shows = ({ up, down, sign }: Dialect): boolean => [up, down, sign].some((pattern) => pattern?.test(read));
  const [first, second] = DIALECTS.filter(shows);
  if (first?.down && second?.down) throw unclear(path, `has the annotations of both ${first.name} and ${second.name}`);
  const runsWhole = words === 'prose' || IS_UP_FILE.test(basename(path));
  const marked = first || outline ? read : outerLevel(read);
  const dialect = first ?? (runsWhole ? undefined : (words === 'guessed' ? dialectInWords : explicitIn)(marked, path));
  if (!dialect) return { path };
  const text = outline ? await wholeText(path) : read;
  const up = wayUp(text, marked.split('\n'), dialect, path);
  await refuseSettings(dialect.name, path, dialect.down ? up : text);
  return { path, text: up, dialect: dialect.name, noTransaction: dialect.noTransaction?.test(read) };
}

/** Refuses a placeholder, and whatever else the tool of that name takes from its settings. */
export async function refuseSettings(name: string, path: string, text?: string): Promise<void> {
  const [pattern, tool] = DIALECTS.find((each) => each.name === name)?.refuses ?? [];
  if (!pattern || !tool) return;
  text ??= await wholeText(path);
  refuseAt(pattern, tool === 'graphile-migrate' ? withoutComments(text) : text, path, tool);
}

/** In seeds, "Up" and "Down" can be headings of rows, so they count only where the second part undoes something. */
function explicitIn(code: string): Dialect | undefined {
  const dialects = UNDOING.test(code) ? [NODE_PG_MIGRATE, UP_AND_DOWN] : [NODE_PG_MIGRATE];
  return dialects.find(({ up, down }) => up.test(code) && down.test(code));
}

/** "Down migration" and the like can be annotations, and can be what somebody wrote for the reader. */
function dialectInWords(code: string, path: string): Dialect | undefined {
  const refuse = (at: number, cause: string): Error =>
    unclear(path, cause, undefined, lineEndsIn(code.slice(0, at)) + 1);
  const dialect = [NODE_PG_MIGRATE, BY_WORD].find(({ up, down }) => up.test(code) && down.test(code));
  if (dialect) {
    const [up, down] = [code.search(dialect.up), code.search(dialect.down)];
    if (up > down || SOME_SQL.test(code.slice(0, down)) || !SOME_SQL.test(code.slice(down))) return dialect;
    throw refuse(down, 'has all its SQL below a comment that seems to begin the way down');
  }
  const down = code.search(NODE_PG_MIGRATE.down);
  const divides = down >= 0 && SOME_SQL.test(code.slice(0, down)) && SOME_SQL.test(code.slice(down));
  const undoing = divides ? down : code.search(UNDOING);
  if (undoing >= 0) throw refuse(undoing, 'seems to begin a way down, but no comment marks the way up');
  return NODE_PG_MIGRATE.up.test(code) ? { ...NODE_PG_MIGRATE, down: undefined } : undefined;
}

/**
 * Lines that do not run are left empty, so that errors name the right line.
 *
 * @param marked The lines as far as they can hold an annotation.
 */
function wayUp(text: string, marked: string[], { name, up, down, separator }: Dialect, path: string): string {
  if (up && !marked.some((line) => up.test(line))) throw unclear(path, `has a way down of ${name}, but no way up`);
  let part: 'before' | 'up' | 'down' = up ? 'before' : 'up';
  let substitutes = false;
  const lines = text.split('\n').map((line, index) => {
    if (name === 'goose' && /^--\s*\+goose\s+envsub\b/i.test(line)) substitutes = /\bon\b/i.test(line);
    if (/^\s+--\s*(\+goose|\+migrate|migrate:)\s*(up|down)\b/i.test(line)) {
      throw unclear(path, 'has an annotation that does not start its line', undefined, index + 1);
    }
    const own = marked[index] ?? '';
    const turn = up?.test(own) ? 'up' : down?.test(own) ? 'down' : undefined;
    part = turn ?? part;
    if (turn || (part === 'up' && separator?.test(line))) return ';';
    if (part === 'before' && !/^\s*(--|#|\/\*|\*|$)/.test(own)) {
      throw unclear(path, `has SQL before the comment that begins the way up of ${name}`, undefined, index + 1);
    }
    if (part !== 'up') return '';
    if (name === 'Play') return line.startsWith('#') ? '' : line.replaceAll(';;', ';');
    return substitutes ? withEnvironment(line, path, index + 1) : line;
  });
  return lines.join('\n');
}

function withEnvironment(line: string, path: string, number: number): string {
  const reference = /\$\$|\\\$|\$([a-z_]\w*)|\$\{(\w+)(?:(:?-)([^}$]*))?\}|\$\{/gi;
  return line.replace(reference, (all, bare?: string, braced?: string, operator?: string, otherwise?: string) => {
    if (all.endsWith('$')) return '$';
    const set = process.env[bare ?? braced ?? ''];
    const value = operator === ':-' ? set || otherwise : (set ?? otherwise);
    if (value === undefined) throw unclear(path, `has ${all}, which the environment does not set`, 'goose', number);
    return value;
  });
}
