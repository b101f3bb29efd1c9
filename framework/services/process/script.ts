/** A program that migrates or seeds a store, and runs to its end. */
import { inspect } from 'node:util';
import { owner } from '../../resources/ownership.js';
import { inProject } from '../../resources/project-folder.js';
import type { ResourceContext } from '../../resources/resource.js';
import { noteProgram } from '../../resources/up/changes/unseen.js';
import { environmentFor, wordsIn } from './invocation.js';
import { launch } from './launch.js';
import { filesNamedIn } from './named-files.js';

type Given<Target, T> = T | ((target: Target) => T | Promise<T>);

interface Script<Target> {
  run: Given<Target, readonly (string | number)[]>;
  env?: Given<Target, Record<string, string | number | boolean | undefined>>;
  cwd?: string | URL;
}

export const SCRIPT_OPTIONS = ['run', 'env', 'cwd'] as const;

export interface Invocation {
  words: [string, ...string[]];
  variables: Record<string, unknown>;
  cwd: string;
}

/** @param target What `run` and `env` get, where they are functions. Its `url` may hold a password. */
export async function invocationOf<Target extends object>(
  { run, env = {}, cwd = '.' }: Script<Target>,
  target: Target & { url?: string },
): Promise<Invocation> {
  const given: unknown = typeof run === 'function' ? await run(target) : run;
  const words = wordsIn(given);
  if (!words) {
    const told = target.url ? inspect(given).replaceAll(target.url, '<url>') : inspect(given);
    throw new TypeError(
      `A command's run lists the program and each argument, as in ['bin/rails', 'db:migrate'], but it is ${told}.`,
    );
  }
  return { words, variables: typeof env === 'function' ? await env(target) : env, cwd: inProject(cwd) };
}

/** @param defaults The variables that say where the store is. */
export async function runScript(
  option: string,
  { words, variables, cwd }: Invocation,
  defaults: Record<string, unknown>,
  context: ResourceContext,
): Promise<void> {
  const [program, ...args] = words;
  for (const file of filesNamedIn(words, cwd)) owner.getStore()?.uses(file);
  noteProgram();
  context.log(`running ${program}`);
  const env = environmentFor(cwd, { ...defaults, ...variables });
  const { code, how } = await (await launch({ program, args, cwd, env }, context)).ended;
  if (code !== 0) throw new Error(`Its ${option} command failed: ${how}.`);
}
