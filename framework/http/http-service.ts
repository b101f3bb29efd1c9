import { ownResource } from '../resources/hooks.js';
import type { Resource } from '../resources/resource.js';
import { serviceClient } from './fixture.js';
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
  return ownResource({
    scope: settings.scope as S,
    watch: options.watch,
    joinsScenarios: true,
    start: (_needs, context) =>
      startService({ ...settings, port: settings.port && settings.port + (context.slot ?? 0) }, context),
    connect(started, { name, register }) {
      const client = serviceClient(name, started, settings);
      register({
        async beforeScenario({ testInfo, onEnd }) {
          const end = await client.begin(testInfo);
          onEnd(async () => {
            await client.finish(testInfo);
            await end?.();
          });
        },
        afterDependantStart: () => client.forgetStartUp(),
      });
      return client.service;
    },
  });
}
