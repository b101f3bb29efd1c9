import { defineResources, resource } from 'playwright-stages';
import { startShop } from './example-shop.js';

const shop = resource({
  // One shop for each parallel slot, which stays up when a scenario fails. With scope 'run', all would share one.
  scope: 'slot',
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
