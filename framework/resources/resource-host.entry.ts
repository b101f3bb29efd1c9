import type { FullConfig } from '@playwright/test';
import { finishWhenInterrupted } from '../playwright/interruptions.js';
import { messageOf } from './failure.js';
import { HOST_VARIABLE } from './host-calls.js';
import { listenForWorkers } from './host-server.js';
import { containCrashes } from './ownership.js';
import { setProjectFolder } from './project-folder.js';
import { Host } from './runner-resources.js';

/** The global setup. It starts no resource: it waits for a worker to ask for one. */
export default async function resourceHost(config: FullConfig): Promise<() => Promise<void>> {
  setProjectFolder(config);
  const host = new Host();
  const server = await listenForWorkers((socket) => host.admit(socket));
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
      server.close();
      Reflect.deleteProperty(process.env, HOST_VARIABLE);
    }
  };
}
