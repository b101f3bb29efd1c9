import type { FullConfig } from '@playwright/test';
import { serveChannel } from '../../channel/server.js';
import { finishWhenInterrupted } from '../../playwright/interruptions.js';
import { messageOf } from '../failure.js';
import { HOST_VARIABLE, type HostCalls, type HostNotice } from './calls.js';
import { containCrashes } from '../ownership.js';
import { setProjectFolder } from '../project-folder.js';
import { ResourceHost } from './host.js';

/** The global setup. It starts no resource: it waits for a worker to ask for one. */
export default async function resourceHost(config: FullConfig): Promise<() => Promise<void>> {
  setProjectFolder(config);
  const host = new ResourceHost(config.configFile);
  const server = await serveChannel<HostCalls, HostNotice>((worker) => host.admit(worker));
  process.env[HOST_VARIABLE] = server.address;
  const stopWatching = finishWhenInterrupted(config.globalTimeout, {
    hurry: () => host.interrupt(),
    finish: () => host.stop().catch((error: unknown) => console.error(messageOf(error))),
  });
  const stopContaining = containCrashes();
  return async () => {
    try {
      await host.stop();
    } finally {
      stopWatching();
      stopContaining();
      await server.close();
      Reflect.deleteProperty(process.env, HOST_VARIABLE);
    }
  };
}
