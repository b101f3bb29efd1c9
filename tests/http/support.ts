import { mkdirSync } from 'node:fs';
import { test as base, type TestInfo } from '@playwright/test';
import { serviceClient } from '../../framework/http/fixture.js';
import { settingsFrom, type HttpServiceOptions } from '../../framework/http/options.js';
import { startService } from '../../framework/http/server/start.js';
import type { HttpService } from '../../framework/http/types.js';

export { expect } from '../../framework/http/matchers.js';

/** `end` gives what the scenario would have failed with, and what it would have attached. */
export type Scenario = HttpService & { end(): Promise<{ errors: string[]; attached: Record<string, string> }> };

/** Real services in this process. run.test.ts covers what only `playwright test` can show. */
export const test = base.extend<{
  start(options?: HttpServiceOptions): Promise<{ url: string; scenario(): Promise<Scenario> }>;
  bank: Scenario;
}>({
  start: async ({}, use, testInfo) => {
    const stops: (() => unknown)[] = [];
    await use(async (options = {}) => {
      const settings = settingsFrom(options);
      const tempDir = () => mkdirSync(testInfo.outputPath(`service-${stops.length}`), { recursive: true })!;
      const started = await startService(settings, {
        register() {},
        name: 'bank',
        onStop: (stop) => stops.push(stop),
        log() {},
        tempDir,
      });
      async function scenario() {
        const { service, begin, finish } = serviceClient('bank', started, settings);
        const info = { status: 'passed', errors: [], attachments: [] } as unknown as TestInfo;
        const close = await begin(info);
        async function end() {
          await finish(info);
          await close();
          const attached = Object.fromEntries(info.attachments.map(({ name, body }) => [name, String(body)]));
          return { errors: info.errors.map(({ message }) => message!.replace('Error: ', '')), attached };
        }
        return { ...service, end };
      }
      return { url: started.url, scenario };
    });
    for (const stop of stops.reverse()) await stop();
  },
  bank: async ({ start }, use) => use(await (await start()).scenario()),
});

/** Gives `STATUS BODY`. An object is sent as JSON. */
export async function call({ url }: { url: string }, route: string, body?, init: RequestInit = {}) {
  const [method, path] = route.split(' ');
  const isJson = body?.constructor === Object;
  const response = await fetch(url + path, { method, body: isJson ? JSON.stringify(body) : body, ...init });
  return `${response.status} ${await response.text()}`.trim();
}
