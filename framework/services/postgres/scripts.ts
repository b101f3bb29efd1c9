/** Turns the `migrations` and `seeds` options into steps. */
import { statSync } from 'node:fs';
import { inspect } from 'node:util';
import { explain } from '../../resources/failure.js';
import { inProject } from '../../resources/project-folder.js';
import type { ResourceContext } from '../../resources/resource.js';
import { withConnection } from './connection.js';
import { addressOf, openDatabase, type Database } from './database.js';
import { readMigration, type Migration } from './migrations/annotations.js';
import { readFolder } from './migrations/folder.js';
import { describeCommand, runCommand, type MigrationCommand } from './script-command.js';
import { CREATES_SOME_ROLE, type Surroundings } from './sql/adapt.js';
import { shown } from './sql/decode.js';
import { DOWN, noteOn, type LeftOut } from './sql/left-out.js';
import { runFile } from './sql/run-file.js';

/** What a function among the migrations or seeds gets: the template, and the resource's tools. */
type Template = Database & Pick<ResourceContext, 'log' | 'signal' | 'tempDir'>;

type Script = string | URL | MigrationCommand | ((template: Template) => unknown);

/** A `.sql` file, a folder of them, a command, a function, or a list of these. */
export type Scripts = Script | readonly Script[];

/** The template while it is being built. */
export interface Build extends Pick<Surroundings, 'oldRoles' | 'madeDatabases' | 'onRoleStatement'> {
  url: string;
  context: ResourceContext;
  onInclude(path: string): void;
}

/** One connection's files, one command or one function. */
export interface Step {
  run(build: Build): Promise<void>;
  /** What it does, apart from the content of its files, as plain data. */
  describe(): unknown;
  files?: string[];
  /** What the folder that it comes from does not run. The steps of one folder share it. */
  leftOut?: LeftOut;
}

export function pathsAmong(scripts: Scripts | undefined): (string | URL)[] {
  return [scripts ?? []].flat().filter((script) => typeof script === 'string' || script instanceof URL);
}

/** Finds the files now, so that a wrong path fails before a server has been started for nothing. */
export async function stepsOf(option: 'migrations' | 'seeds', scripts: Scripts | undefined): Promise<Step[]> {
  const steps: Step[] = [];
  for (const script of [scripts ?? []].flat()) {
    if (typeof script === 'function') steps.push(functionStep(option, script));
    else if (typeof script === 'string' || script instanceof URL)
      steps.push(...(await fileSteps(option, inProject(script))));
    else if (script?.run) {
      steps.push({
        run: ({ url, context }) => runCommand(option, script, url, context),
        describe: () => describeCommand(script),
      });
    } else throw new TypeError(`Its ${option} are paths, commands or functions, but one is ${inspect(script)}.`);
  }
  return steps;
}

/**
 * Names on the console each `.sql` file that a folder leaves out, unless another step runs it. It is no step itself,
 * because the cache skips those.
 */
export function tellLeftOut(steps: Step[], { name }: Pick<ResourceContext, 'name'>): void {
  const run = new Set(steps.flatMap(({ files }) => files ?? []));
  for (const leftOut of new Set(steps.flatMap(({ leftOut }) => leftOut ?? []))) {
    // In place, so that the log of a failure does not name them either.
    for (const file of run) leftOut.files.delete(file);
    if (leftOut.files.size) process.stdout.write(`${noteOn(name, leftOut)}\n`);
  }
}

async function fileSteps(option: LeftOut['option'], path: string): Promise<Step[]> {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found) {
    throw new Error(
      `Its ${option} were not found at ${path}.\nGive a .sql file or a folder, from the config file's folder. ` +
        `To run a program, give { run: ['program', 'argument'] }. To run SQL text, give ({ query }) => query(sql).`,
    );
  }
  if (!found.isDirectory()) {
    return [sessionStep([await readMigration(path, option === 'seeds' ? 'only if explicit' : 'guessed')])];
  }
  const { plan, leftOut: files } = await readFolder(path, option);
  return plan
    .filter((session) => session.length)
    .map(sessionStep)
    .map(withLeftOut({ option, folder: path, files }));
}

/** A file that was left out may be why another one fails, so the log of that failure names it. */
function withLeftOut(leftOut: LeftOut): (step: Step) => Step {
  return (step) => ({
    ...step,
    leftOut,
    run: (build) =>
      step.run(build).catch((error: unknown) => {
        const files = new Map([...leftOut.files].filter(([, reason]) => reason !== DOWN));
        if (files.size) build.context.log(noteOn(build.context.name, { ...leftOut, files }));
        throw error;
      }),
  });
}

function sessionStep(files: Migration[]): Step {
  return {
    files: files.map(({ path }) => path),
    describe: () => files.map(({ path, text }) => [shown(path), text]),
    run: ({ url, context: { log, signal }, ...build }) =>
      withConnection(url, async (client) => {
        const abandon = (): void => void client.end();
        signal.addEventListener('abort', abandon);
        const session = { ...build, client, log, signal, database: addressOf(url).database };
        for (const file of files) {
          log(`running ${shown(file.path)}`);
          await runFile(file, session);
        }
        // Behind a pooler, the next file would get this session.
        await client.query('discard all');
        signal.removeEventListener('abort', abandon);
      }),
  };
}

function functionStep(option: string, script: (template: Template) => unknown): Step {
  return {
    describe: () => String(script),
    async run({ url, context: { log, signal, tempDir }, onRoleStatement }) {
      log(`running the ${option} function`);
      const { database, close } = openDatabase(url, {
        beforeQuery: (sql) => CREATES_SOME_ROLE.test(sql) && onRoleStatement(sql),
      });
      try {
        await script({ ...database, log, signal, tempDir });
      } catch (cause) {
        throw explain(`Its ${option} function threw: `, cause);
      } finally {
        await close();
      }
    },
  };
}
