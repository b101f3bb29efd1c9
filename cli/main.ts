#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { CommandError, type Command } from './command.js';

const COMMANDS = new Map<string, { summary: string; load(): Promise<Command> }>([
  [
    'init',
    { summary: 'Add a working example to this project', load: async () => (await import('./init/init.js')).init },
  ],
  [
    'up',
    {
      summary: 'Keep the resources running, for quick runs and for a look by hand',
      load: async () => (await import('./up/up.js')).up,
    },
  ],
  ['show', { summary: 'Serve a report, with its traces', load: async () => (await import('./show/show.js')).show }],
  [
    'report',
    {
      summary: 'Render any format again from report.json',
      load: async () => (await import('./report-command.js')).report,
    },
  ],
  [
    'steps',
    {
      summary: 'List the steps of the bound stages, and how often each is used',
      load: async () => (await import('./steps.js')).steps,
    },
  ],
]);

const USAGE = `Usage: playwright-stages <command> [options]

${[...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(8)}${summary}`).join('\n')}

playwright-stages <command> --help shows a command's options.`;

const isHelp = (argument: string): boolean => argument === '--help' || argument === '-h';

async function main([name = '--help', ...args]: string[]): Promise<number> {
  if (name === '--version' || name === '-v') {
    console.log(
      (JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as { version: string }).version,
    );
    return 0;
  }
  if (isHelp(name) || name === 'help') {
    console.log(USAGE);
    return 0;
  }
  const command = await COMMANDS.get(name)?.load();
  if (!command) throw new CommandError(`There is no command "${name}".\n\n${USAGE}`);
  if (!args.some(isHelp)) return command.run(args);
  console.log(command.usage);
  return 0;
}

// A reader such as `head` may stop early, which is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  // The errors of the system and of Node's argument parser have a code, and explain themselves.
  if (!(error instanceof CommandError) && !(error instanceof Error && 'code' in error)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
