import { spawn, type ChildProcessWithoutNullStreams, type SpawnOptions } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { library } from '../../support/libraries.js';
import type { Program } from './program.js';

interface Parsed {
  command: string;
  args: string[];
  options: SpawnOptions;
  file?: string;
}

type Parse = (program: string, args: string[], options: SpawnOptions) => Parsed;

/** Finds a program and quotes its arguments. What cross-spawn publishes also starts it, and does not tell its file. */
const parseCommand: Parse = (...given) => (library('cross-spawn') as { _parse: Parse })._parse(...given);

/** Windows's own list has `.JS` too, so the project's knex.js would be taken for the program knex. */
const PATHEXT = '.COM;.EXE;.BAT;.CMD';

/** The batch file that npm writes into `node_modules/.bin` for a Node script that asks for no flag or variable. */
const PLAIN_SHIM = /^CALL :find_dp0\s+IF EXIST "%dp0%\\node\.exe"[^]*"%_prog%" {2}"%dp0%\\([^"%]+)" %\*\s*$/m;

/** Without cmd.exe on the way, an argument can be long or hold a line break, as on other systems. */
function scriptBehind(file: string): string | undefined {
  const script = /\.cmd$/i.test(file) ? PLAIN_SHIM.exec(readFileSync(file, 'utf8'))?.[1] : undefined;
  return script && join(dirname(file), script);
}

/**
 * Also starts a batch file, or a script by its `#!` line. With all streams piped it gets a hidden console of its own,
 * so Ctrl-C does not reach it.
 */
export function spawnOnWindows({ program, args, cwd, env }: Program): ChildProcessWithoutNullStreams {
  const others = Object.entries(env ?? {}).filter(([name]) => name.toUpperCase() !== 'PATHEXT');
  const search = { cwd, env: { ...Object.fromEntries(others), PATHEXT } };
  const { file } = parseCommand(program, [], search);
  // cross-spawn would leave a program that it cannot find to cmd.exe, which only exits with a code.
  if (!file) return spawn(program, args, { cwd, env, windowsHide: true });
  const script = scriptBehind(file);
  const parsed = script ? parseCommand('node', [script, ...args], search) : parseCommand(program, args, search);
  const { windowsVerbatimArguments } = parsed.options;
  return spawn(parsed.command, parsed.args, { cwd, env, windowsHide: true, windowsVerbatimArguments });
}
