import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { inspect } from 'node:util';
import { explain } from '../../resources/failure.js';
import { inProject } from '../../resources/project-folder.js';
import { withConnection } from './connection.js';
import { openDatabase, type Database } from './database.js';

type Script = string | URL | ((template: Database) => unknown);

/** A `.sql` file, a folder of them, a function, or a list of these. */
export type Scripts = Script | readonly Script[];

/** One file or function, ready to run on the database at a URL. */
export type Step = (url: string, log: (text: string) => void) => Promise<void>;

const UNDOES = /(^|[\\/._-])down\.sql$/i;

/** Finds the files now, so that a wrong path fails before a server has been started for nothing. */
export function stepsOf(option: 'migrations' | 'seeds', scripts: Scripts | undefined): Step[] {
  return [scripts ?? []].flat().flatMap((script: Script) => {
    if (typeof script === 'function') return functionStep(option, script);
    if (typeof script === 'string' || script instanceof URL) return filesAt(option, inProject(script)).map(fileStep);
    throw new TypeError(`Its ${option} are paths or functions, but one is ${inspect(script)}.`);
  });
}

function filesAt(option: string, path: string): string[] {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found) {
    throw new Error(
      `Its ${option} were not found at ${path}.\nGive a .sql file or a folder, from the config file's folder. ` +
        'To run SQL text, give a function: ({ query }) => query(sql).',
    );
  }
  if (!found.isDirectory()) return [path];
  const names = readdirSync(path, { recursive: true, encoding: 'utf8' });
  const files = names.filter((name) => /\.sql$/i.test(name) && !UNDOES.test(name));
  if (!files.length) throw new Error(`The folder of its ${option}, ${path}, holds no .sql file.`);
  return files.sort(new Intl.Collator('en', { numeric: true }).compare).map((name) => join(path, name));
}

/** Each file has a connection of its own, because a dump changes the session's settings. */
function fileStep(file: string): Step {
  return async (url, log) => {
    const name = relative(inProject('.'), file);
    const sql = readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
    log(`running ${name}`);
    await withConnection(url, async (client) => {
      await client.query(sql).catch((cause: Error & { position?: string; detail?: string }) => {
        const before = cause.position && [...sql].slice(0, Number(cause.position) - 1).join('');
        const line = before === undefined ? '' : `:${before.split('\n').length}`;
        throw new Error([`${name}${line}: ${cause.message}`, cause.detail ?? []].flat().join('\n'));
      });
      // Only in a transaction block does a statement start later than its transaction.
      const { rows } = await client.query<{ open: boolean }>('select now() <> statement_timestamp() as open');
      if (rows[0]?.open) throw new Error(`${name} begins a transaction and does not commit it.`);
    });
  };
}

function functionStep(option: string, run: (template: Database) => unknown): Step {
  return async (url, log) => {
    log(`running the ${option} function`);
    const { database, close } = openDatabase(url);
    try {
      await run(database);
    } catch (cause) {
      throw explain(`Its ${option} function threw: `, cause);
    } finally {
      await close();
    }
  };
}
