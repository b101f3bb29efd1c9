import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { CommandError, type Command } from '../command.js';
import { reportServer } from './report-server.js';

const usage = `Usage: playwright-stages show [FOLDER] [options]

Serves a report on this machine until Ctrl-C, so that its traces open with one click. The default is stages-report.

  --port NUMBER  The default is any free port.
  --no-open      Only print the address.`;

function openInBrowser(url: string): void {
  const program = { darwin: 'open', win32: 'explorer' }[process.platform as string] ?? 'xdg-open';
  // The address is printed too, so a machine without a browser loses nothing.
  spawn(program, [url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

async function run(args: string[]): Promise<number> {
  const options = { port: { type: 'string' }, 'no-open': { type: 'boolean' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [folder = process.env.STAGES_REPORT_FOLDER || 'stages-report', extra] = positionals;
  const { port = '0' } = values;
  if (extra !== undefined) throw new CommandError(`This command takes one folder, and got ${positionals.length}.`);
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw new CommandError(`--port is a number up to 65535, not "${port}".`);
  if (!['index.html', 'report.json'].every((name) => existsSync(join(folder, name)))) {
    const advice = folder.endsWith('.zip')
      ? 'Unpack it first, and name its folder.'
      : "Run the scenarios first, or name a report's folder.";
    throw new CommandError(`There is no report in ${folder}. ${advice}`);
  }

  const server = reportServer(folder).listen(Number(port), '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  console.log(`The report is at ${url}\nCtrl-C stops it.`);
  if (process.stdout.isTTY && !values['no-open']) openInBrowser(url);
  return 0;
}

export const show: Command = { usage, run };
