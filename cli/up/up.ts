import { relative } from 'node:path';
import { parseArgs } from 'node:util';
import { serveChannel } from '../../framework/channel/server.js';
import { dismissWatchdog } from '../../framework/resources/leftovers/guard.js';
import { setProjectFolder } from '../../framework/resources/project-folder.js';
import { findUp, publishUp } from '../../framework/resources/up/address-file.js';
import { linkToUp } from '../../framework/resources/up/borrow.js';
import type { UpCalls } from '../../framework/resources/up/up-calls.js';
import { CommandError, type Command } from '../command.js';
import { Supervisor } from './supervisor.js';

const MOST_SLOTS_UNASKED = 4;

const usage = `Usage: playwright-stages up [options]

Starts the resources, prints their addresses, shows their logs, and keeps them until Ctrl-C.
Runs of playwright test use them meanwhile, unless CI is set. An edit starts again what it touches.

  -c, --config FILE  The Playwright config, or its folder.
  -j, --workers N    How many parallel slots to start now. The default is the config's workers, up to ${MOST_SLOTS_UNASKED}.
                     A run starts any more that it needs, and those are kept too.`;

async function refuseSecond(configFile: string): Promise<void> {
  const other = findUp(configFile);
  const link = other && (await linkToUp(other).catch(() => undefined));
  link?.close();
  if (link)
    throw new CommandError(`playwright-stages up is running already for ${configFile}, as process ${other.pid}.`);
}

/** Resolves to the exit code when it cannot go on, and otherwise never. */
async function keep(supervisor: Supervisor, slots: number | undefined, onEnd: (() => unknown)[]): Promise<number> {
  const loaded = await supervisor.loaded();
  if (!loaded) return 1;
  setProjectFolder(loaded);
  await refuseSecond(loaded.configFile);
  const server = await serveChannel<UpCalls, never>((run) => supervisor.admit(run));
  onEnd.push(publishUp(loaded.configFile, server.address), server.close);
  if (process.env.CI) console.log('Warning: CI is set here, and a run that has it set does not use these resources.');
  console.log(`Starting the resources of ${relative('', loaded.configFile)}.`);
  if (!(await supervisor.start(slots ?? Math.min(loaded.workers, MOST_SLOTS_UNASKED)))) return 1;
  await supervisor.followEdits();
  return 0;
}

async function run(args: string[]): Promise<number> {
  const options = { config: { type: 'string', short: 'c' }, workers: { type: 'string', short: 'j' } } as const;
  const { config, workers } = parseArgs({ args, options }).values;
  if (workers !== undefined && !/^[1-9]\d?$/.test(workers)) {
    throw new CommandError(`--workers takes a whole number from 1 to 99, but it was given "${workers}".`);
  }
  const supervisor = new Supervisor(config);
  const onEnd: (() => unknown)[] = [];
  const stayAlive = setInterval(() => undefined, 2 ** 30);
  const interrupted = new Promise<number>((resolve) => {
    let signals = 0;
    // `npx` passes on the Ctrl-C that the terminal has sent here too, so only a third one means impatience.
    const onSignal = (): void => (++signals > 2 ? supervisor.kill() : resolve(0));
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, onSignal);
  });
  const outcome = Promise.race([keep(supervisor, workers ? Number(workers) : undefined, onEnd), interrupted]);
  await outcome.catch(() => undefined);
  for (const end of onEnd) await end();
  const stoppedWell = await supervisor.stop();
  await dismissWatchdog();
  clearInterval(stayAlive);
  return (await outcome) || (stoppedWell ? 0 : 1);
}

export const up: Command = { usage, run };
