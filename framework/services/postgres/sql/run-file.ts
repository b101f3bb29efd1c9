/** Runs a .sql file as psql does with ON_ERROR_STOP. */
import { createReadStream, existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Client } from 'pg';
import { inProject } from '../../../resources/project-folder.js';
import { adapt, isExcusedInDump, type Surroundings } from './adapt.js';
import { BEYOND_ASCII, encodingSetBy } from './client-encoding.js';
import { encodingOf, isDump, isDumpOfServer, shown, textOf } from './decode.js';
import { LineReader, MOST_CHARACTERS, TOO_LONG } from './line-reader.js';
import { COPIES_IN, Scanner, type Statement } from './scanner.js';
import { SqlError, Transactions, type Placed } from './transactions.js';
import { Conditions, Variables } from './variables.js';
import type { Reply, Request } from './wire.js';

export interface SqlFile {
  path: string;
  /** What to run in place of the file's content, line for line. */
  text?: string;
  noTransaction?: boolean;
  /** Where `\i` and `\copy` start. The default is the config file's folder. */
  cwd?: string;
}

export interface Session extends Surroundings {
  client: Client;
  signal: AbortSignal;
  /** Hears of each file that another one reads. */
  onInclude(path: string): void;
}

interface Shared extends Session {
  transactions: Transactions;
  variables: Variables;
}

const DEEPEST_INCLUDE = 32;
/** They only change what psql shows, or what it lets a dump do. */
const WITHOUT_EFFECT = /^(restrict|unrestrict|encoding|timing|pset|[xatCfHT]|conninfo|d[a-zA-Z]*\+?|l\+?)$/;
const COPY_COMMAND = /^([^]*?\bfrom\s+)('(?:[^']|'')*'|[^\s;]+)([^]*?);?$/i;
const SETS_USER = /^set\s+session\s+authorization\b/i;
const SETS_STRINGS = /^set\s+(?:\w+\s+)?standard_conforming_strings\s*(?:=|to)\s*'?(\w+)/i;

export async function runFile(file: SqlFile, session: Session): Promise<void> {
  const { client, database } = session;
  const transactions = new Transactions(client, !file.noTransaction);
  const variables = new Variables(Object.entries({ DBNAME: database, USER: client.user ?? '' }));
  await transactions.finish(await new FileRun(file, { ...session, transactions, variables }, 0).toEnd());
}

class FileRun {
  readonly #file: SqlFile;
  readonly #shared: Shared;
  readonly #depth: number;
  readonly #name: string;
  readonly #isDump: boolean;
  /** That of the bytes which psql would send. It cannot read UTF-16, which stands for UTF-8 here. */
  readonly #encoding: string;
  readonly #reader: LineReader;
  readonly #scanner: Scanner;
  readonly #conditions = new Conditions();
  readonly #excused = new Set<string>();
  #last?: Statement;
  #quit = false;
  /** The file is decoded in one encoding, and has since set this other one. */
  #laterEncoding?: string;
  #hasOwnDatabase = false;

  constructor(file: SqlFile, shared: Shared, depth: number) {
    this.#file = file;
    this.#shared = shared;
    this.#depth = depth;
    this.#name = shown(file.path);
    this.#isDump = isDump(file.path);
    this.#encoding = encodingOf(file.path).replace(/^utf-16.*/, 'utf-8');
    this.#reader = new LineReader(file.text === undefined ? textOf(file.path) : [file.text].values());
    this.#scanner = new Scanner((reference) => shared.variables.substitute(reference));
  }

  /** Gives the place of its end. */
  async toEnd(): Promise<Placed> {
    const reader = this.#reader;
    try {
      for (let line; !this.#quit && (line = reader.ready() ?? (await reader.next())) !== undefined;) {
        if (line.includes('\0')) throw new Error('there is a NUL character, so this is not SQL text.');
        if (this.#scanner.pendingLength > MOST_CHARACTERS) throw new Error(`a statement ${TOO_LONG}`);
        this.#scanner.feed(line, reader.line);
        for (let found; !this.#quit && (found = this.#scanner.next());) {
          if (this.#encoding !== 'utf-8')
            this.#followEncoding('command' in found ? found.command : found.statement.text);
          if ('command' in found) await this.#obey(found.command);
          else if (this.#conditions.hold && !this.#defer(found.statement)) await this.#run(found.statement);
        }
      }
      if (this.#conditions.areOpen && !this.#quit) throw new Error('an \\if has no \\endif.');
      const unfinished = this.#scanner.take();
      if (unfinished) await this.#run(unfinished);
      return { file: this.#name, line: reader.line, text: '' };
    } catch (cause) {
      await this.#shared.transactions.flush();
      const { message } = cause as Error;
      if (cause instanceof SqlError || message.startsWith(this.#name)) throw new SqlError(message);
      throw new SqlError(`${this.#name}:${reader.line}: ${message}`);
    } finally {
      await reader.close();
    }
  }

  #followEncoding(text: string): void {
    if (!this.#conditions.hold) return;
    this.#refuseMisread(text);
    const encoding = /^reset\s+client_encoding\b/i.test(text) ? 'utf-8' : encodingSetBy(text);
    if (encoding) this.#laterEncoding = encoding === this.#encoding ? undefined : encoding;
  }

  #refuseMisread(text: string): void {
    if (!this.#laterEncoding || !BEYOND_ASCII.test(text)) return;
    throw new Error(
      `the file changes its encoding from ${this.#encoding} to ${this.#laterEncoding}. ` +
        'Save all of it as UTF-8, or make a file of each part.',
    );
  }

  async *#copyData(): AsyncGenerator<string, void> {
    for await (const data of this.#reader.copyData(this.#isDump)) {
      this.#refuseMisread(data);
      yield data;
    }
  }

  #defer(statement: Statement): boolean {
    this.#last = statement;
    return this.#shared.transactions.defer({ text: statement.text, line: statement.line, file: this.#name });
  }

  async #run({ text: written, line }: Statement, request?: Request): Promise<Reply | undefined> {
    const { transactions, signal, log } = this.#shared;
    signal.throwIfAborted();
    if (this.#isDump && /^(create|drop)\s+database\b/i.test(written)) return void this.#standIn(written);
    const text = adapt(written, this.#shared);
    if (text === undefined) return undefined;
    request ??= COPIES_IN.test(text) ? { data: () => this.#copyData() } : {};
    const excuses = (code?: string): boolean => this.#isDump && isExcusedInDump(text, code);
    const reply = await transactions.run({ text, line, file: this.#name }, request, excuses);
    if (reply.error && !this.#excused.has(reply.error.message)) {
      this.#excused.add(reply.error.message);
      log(`${this.#name}:${line}: left out, with others like it: ${reply.error.message}`);
    }
    // What a missing role would own is ours, and not the role's that came before it.
    if (reply.error && SETS_USER.test(text)) await this.#run({ text: 'reset session authorization', line });
    const standard = SETS_STRINGS.exec(text)?.[1];
    if (standard) this.#scanner.standardStrings = !/^(off|false|no|0)$/i.test(standard);
    return reply;
  }

  /** The template takes the place of the database that `pg_dump --create` makes. */
  #standIn(statement: string): void {
    if (this.#hasOwnDatabase || isDumpOfServer(this.#file.path)) {
      throw new Error('the dump is of more than one database. Dump one, with pg_dump.');
    }
    this.#hasOwnDatabase = /^create/i.test(statement);
    this.#shared.log(`${this.#name}: left out, since this database and its locale option stand in: ${statement}`);
  }

  async #obey(line: string): Promise<void> {
    const { variables, log } = this.#shared;
    const [, command = '', rest = ''] = /^\\(\S*)\s*([^]*)$/.exec(line) ?? [];
    const words = (text = rest): string[] => variables.argumentsIn(text, this.#encoding);
    const fileName = (): string | undefined => words(rest.replace(/;+$/, ''))[0];
    const held = this.#conditions.hold;
    if (this.#conditions.obey(command, () => words().join(' '))) {
      if (!this.#scanner.pendingLength || (held && this.#conditions.hold)) return;
      throw new Error(`\\${command} stands inside a statement. End the statement before it.`);
    }
    if (!held) return void (/^g(set|exec)?$/.test(command) && this.#scanner.take());
    if (WITHOUT_EFFECT.test(command)) return;
    switch (command) {
      case 'set': {
        const [name = '', ...value] = words();
        return void variables.set(name, value.join(''));
      }
      case 'unset':
        return void variables.delete(words()[0] ?? '');
      case 'echo':
      case 'qecho':
      case 'warn':
        return log(words().join(' '));
      case 'q':
      case 'quit':
        return void (this.#quit = true);
      case 'i':
      case 'include':
        return this.#include(this.#found(fileName()));
      case 'ir':
      case 'include_relative':
        return this.#include(this.#found(fileName(), dirname(this.#file.path)));
      case 'copy':
        return this.#copy(rest);
      case 'g':
      case 'gset':
      case 'gexec':
        return this.#query(command, words()[0]);
      case 'c':
      case 'connect':
        if (this.#hasOwnDatabase) return;
        throw new Error(`\\${command} would leave the database that is being made. Remove it.`);
      default:
        throw new Error(`the psql command \\${command} is unknown here. To use psql itself: { run: ['psql', ...] }.`);
    }
  }

  #found(name = '', folder = this.#file.cwd ?? inProject('.')): string {
    const path = resolve(folder, name);
    if (!name || !existsSync(path)) throw new Error(`the file "${name}" was not found at ${path}.`);
    this.#shared.onInclude(path);
    return path;
  }

  async #include(path: string): Promise<void> {
    if (this.#depth === DEEPEST_INCLUDE) throw new Error(`files include each other more than ${DEEPEST_INCLUDE} deep.`);
    await new FileRun({ path, cwd: this.#file.cwd }, this.#shared, this.#depth + 1).toEnd();
  }

  async #copy(words: string): Promise<void> {
    const [, start = '(', source = '', options = ''] = COPY_COMMAND.exec(words) ?? [];
    if (start.startsWith('(') || /^(program|pstdin)$/i.test(source)) {
      throw new Error(`\\copy only reads from a file or stdin here. To use psql itself: { run: ['psql', ...] }.`);
    }
    const statement = { text: `copy ${start}stdin${options}`, line: this.#reader.line };
    if (/^stdin$/i.test(source)) return void (await this.#run(statement));
    const path = this.#found(source.replace(/^'|'$/g, '').replaceAll("''", "'"));
    const isRaw = /\b(encoding|binary)\b/i.test(options);
    await this.#run(statement, { data: () => (isRaw ? createReadStream(path) : textOf(path)) });
  }

  async #query(command: string, prefix = ''): Promise<void> {
    const statement = this.#scanner.take() ?? this.#last;
    if (!statement) throw new Error(`\\${command} has no statement before it.`);
    const { rows = [], columns = [] } = (await this.#run(statement, { wantsRows: command !== 'g' })) ?? {};
    if (command === 'gexec') {
      for (const text of rows.flat()) if (text) await this.#run({ text: text.trim(), line: statement.line });
    }
    if (command !== 'gset') return;
    if (rows.length !== 1) throw new Error(`\\gset needs one row, but the query gave ${rows.length}.`);
    for (const [index, column] of columns.entries()) {
      const value = rows[0]?.[index] ?? undefined;
      if (value === undefined) this.#shared.variables.delete(prefix + column);
      else this.#shared.variables.set(prefix + column, value);
    }
  }
}
