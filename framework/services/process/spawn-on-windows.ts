import { spawn, type ChildProcessWithoutNullStreams, type SpawnOptions } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Program } from './program.js';

const crossSpawn = createRequire(import.meta.url)('cross-spawn') as typeof spawn & {
  _parse(program: string, args: string[], options: SpawnOptions): { file?: string };
};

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
  const options = { cwd, env, windowsHide: true };
  const { file } = crossSpawn._parse(program, [], options);
  // cross-spawn would leave a program that it cannot find to cmd.exe, which only exits with a code.
  if (!file) return spawn(program, args, options);
  const script = scriptBehind(file);
  return script ? crossSpawn('node', [script, ...args], options) : crossSpawn(program, args, options);
}
