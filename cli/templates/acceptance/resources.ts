import { defineResources, resource } from 'playwright-stages';
import { startShop } from './example-shop.js';

const shop = resource({
  // One shop for each worker. With scope 'run', all workers would share one.
  scope: 'worker',
  async start(_needs, { onStop }) {
    const server = await startShop();
    onStop(() => server.close());
    return { url: server.url };
  },
  async beforeScenario({ url }) {
    await fetch(`${url}/basket`, { method: 'DELETE' });
  },
});

// Each resource is a fixture, named by its key. Add postgres() from 'playwright-stages/services' here,
// or smtpServer() from 'playwright-stages/mail'.
export const resources = defineResources({ shop });

export const test = resources.test.extend({
  baseURL: ({ shop }, use) => use(shop.url),
});
