import type { FullConfig, Reporter } from '@playwright/test/reporter';
import { serveChannel } from '../../channel/server.js';
import { configHasLoaded } from './changes/file-use.js';
import { ownSurroundings } from './changes/surroundings.js';
import { hosted } from '../configured.js';
import { isHosted } from '../graph.js';
import { containCrashes } from '../ownership.js';
import { setProjectFolder } from '../project-folder.js';
import { hurry } from '../time-limit.js';
import { Keeper } from './keeper.js';
import type { Introduction, KeeperCalls, KeeperNotice } from './up-calls.js';

/**
 * The child of `up` is `playwright test --list`, with this reporter that never ends. So Playwright loads the config
 * exactly as it does for a run, and neither runs a global setup or a web server nor empties an output folder.
 */
export default class KeepResources implements Reporter {
  #config?: FullConfig;

  onBegin(config: FullConfig): void {
    this.#config = config;
    configHasLoaded();
  }

  async onEnd(): Promise<void> {
    const config = this.#config;
    if (!config?.configFile || !hosted.nodes.some(isHosted)) {
      console.error(
        `${config?.configFile ?? 'This folder'} has no resource with scope 'run' or 'slot', so there is nothing to keep.\n` +
          'Run this where your config is, or name it with --config. It must call withStages(config, { resources }).',
      );
      process.exit(1);
    }
    setProjectFolder(config);
    containCrashes();
    const keeper = new Keeper(hosted.nodes);
    const { address } = await serveChannel<KeeperCalls, KeeperNotice>((caller) => keeper.admit(caller));

    const told = new Promise((resolve) => {
      process.on('message', resolve);
      for (const event of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP']) process.on(event, () => resolve(hurry()));
      if (!process.connected) resolve(undefined);
    });
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
    const { configFile, workers } = config;
    const introduction: Introduction = { address, configFile, workers, surroundings: ownSurroundings() };
    process.send?.(introduction, () => undefined);
    await told;
    process.exit((await keeper.stop()) ? 0 : 1);
  }
}
