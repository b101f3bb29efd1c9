import { resource, type Definition, type Resource } from '../resources/resource.js';
import { serviceClient, type ServiceClient } from './fixture.js';
import { settingsFrom, type HttpServiceOptions } from './options.js';
import { startService } from './server/start.js';
import type { HttpEndpoint, HttpService } from './types.js';

/**
 * A fake of a service that the application calls, such as a payment provider. Scenarios stub its replies and check its
 * calls, and a call that no stub matches fails its scenario.
 *
 * @example
 * const payments = httpService();
 * const shop = command({ scope: 'slot', needs: { payments }, run, env: ({ payments }) => ({ PAYMENTS_URL: payments.url }) });
 * export const resources = defineResources({ payments, shop });
 */
export function httpService<S extends 'slot' | 'worker' = 'slot'>(
  options: HttpServiceOptions & { scope?: S } = {},
): Resource<HttpEndpoint, HttpService, NoInfer<S>> {
  const settings = settingsFrom(options);
  const clients = new WeakMap<HttpService, ServiceClient>();
  return resource({
    scope: settings.scope as S,
    start: (_needs, context) =>
      startService({ ...settings, port: settings.port && settings.port + (context.slot ?? 0) }, context),
    connect(started, { name }) {
      const client = serviceClient(name, started, settings);
      clients.set(client.service, client);
      return client.service;
    },
    async beforeScenario(service, { testInfo, onEnd }) {
      const end = await clients.get(service)?.begin(testInfo);
      onEnd(async () => {
        await clients.get(service)?.finish(testInfo);
        await end?.();
      });
    },
    ...({
      afterDependantStart: (service) => clients.get(service as HttpService)?.forgetStartUp(),
    } satisfies Partial<Definition>),
  });
}
