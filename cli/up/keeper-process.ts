import { spawn, type ChildProcess } from 'node:child_process';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Link } from '../../framework/channel/link.js';
import { LIBRARY_FOLDER } from '../../framework/playwright/call-site.js';
import { LoadedCode } from '../../framework/resources/up/changes/loaded-code.js';
import type { CommandSurroundings } from '../../framework/resources/up/changes/surroundings.js';
import { guard } from '../../framework/resources/leftovers/guard.js';
import { within } from '../../framework/resources/time-limit.js';
import type { Introduction, KeeperCalls, KeeperNotice } from '../../framework/resources/up/up-calls.js';
import { playwrightCli } from '../playwright-cli.js';

const TIME_TO_ANSWER = 10_000;
const TIME_TO_STOP = 60_000;
const NO_TEST_FILE = '^$';
/** They decide what an import means, without being imported. */
const BESIDE_THE_CONFIG = ['package.json', 'tsconfig.json', 'jsconfig.json'];

export interface Connected extends Introduction {
  link: Link<KeeperCalls, KeeperNotice>;
}

/** The child process that has loaded the config and holds the resources. */
export class KeeperProcess {
  readonly since = new Date().toISOString();
  readonly code = new LoadedCode();
  /** `undefined` when the config did not load, which the child has explained. */
  readonly connected: Promise<Connected | undefined>;
  readonly #child: ChildProcess;
  readonly #exited: Promise<number | null>;
  #stopping = false;

  constructor(config: string | undefined, { cwd, env }: CommandSurroundings) {
    // Without `--no-deps`, it would load the setup projects' files, and their stages.
    const listing = ['test', NO_TEST_FILE, '--list', '--no-deps', '--pass-with-no-tests', '--global-timeout=0'];
    const args = [
      ...listing,
      `--reporter=${join(LIBRARY_FOLDER, 'keeper.js')}`,
      ...(config ? [`--config=${config}`] : []),
    ];
    const child = spawn(
      process.execPath,
      [`--import=${pathToFileURL(join(LIBRARY_FOLDER, 'observe-files.js'))}`, playwrightCli(), ...args],
      {
        cwd,
        env,
        stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
      },
    );
    this.#child = child;
    this.#exited = new Promise((resolve) => child.on('exit', resolve).on('error', () => resolve(1)));
    if (child.pid) void this.#exited.then(guard({ kind: 'worker', pid: child.pid }));
    const introduced = new Promise<Introduction>((resolve) => child.once('message', resolve));
    this.connected = Promise.race([introduced.then((told) => this.#connect(told)), this.#exited.then(() => undefined)]);
  }

  /** Learns what it has loaded by now. It gives `false`, and ends the process, if that does not answer. */
  async readCode(): Promise<boolean> {
    const keeper = await this.connected;
    if (!keeper) return false;
    try {
      this.code.add(await within(TIME_TO_ANSWER, () => keeper.link.call('loadedFiles', {}), Error));
      return true;
    } catch {
      this.kill();
      await this.#exited;
      return false;
    }
  }

  /** Gives whether its resources stopped well. In a hurry, each of them gets a few seconds. */
  async stop({ hurry }: { hurry: boolean }): Promise<boolean> {
    this.#stopping = true;
    if (this.#child.connected) {
      if (hurry) this.#child.disconnect();
      else this.#child.send('stop', () => undefined);
    }
    const timer = setTimeout(() => this.kill(), hurry ? TIME_TO_ANSWER : TIME_TO_STOP);
    const code = await this.#exited;
    clearTimeout(timer);
    return !code;
  }

  /** Its own watchdog then removes what it had started. */
  kill(): void {
    this.#child.kill('SIGKILL');
  }

  #connect(introduction: Introduction): Connected {
    const ignore = (): void => undefined;
    void this.#exited.then((code) => {
      if (code !== 0 && !this.#stopping)
        console.error('\nThe resources have ended with their process. The next run starts them again.');
    });
    const whenGone = 'the process that holds its resources has ended';
    this.code.add(BESIDE_THE_CONFIG.map((name) => join(dirname(introduction.configFile), name)));
    const link = new Link<KeeperCalls, KeeperNotice>(introduction.address, {
      onNotice: ignore,
      onClose: ignore,
      whenGone,
    });
    return { ...introduction, link };
  }
}
