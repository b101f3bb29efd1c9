import { resource, type Resource } from '../resources/resource.js';
import { mailClient, type MailClient } from './fixture.js';
import type { Mail } from './mail-types.js';
import { settingsFrom, type SmtpServerOptions } from './options.js';
import { startServer, type SmtpEndpoint } from './server/start.js';

/**
 * A real SMTP server that delivers to the scenarios and to nobody else. It needs `npm i -D smtp-server mailparser`.
 *
 * @example
 * const mail = smtpServer();
 * const shop = resource({ needs: { mail }, start: ({ mail }) => startShop(mail.host, mail.port) });
 * export const resources = defineResources({ mail, shop });
 */
export function smtpServer<S extends 'run' | 'slot' | 'worker' = 'run'>(
  options: SmtpServerOptions & { scope?: S } = {},
): Resource<SmtpEndpoint, Mail, NoInfer<S>> {
  const settings = settingsFrom(options);
  const clients = new WeakMap<Mail, MailClient>();
  return resource({
    scope: settings.scope as S,
    start(_needs, context) {
      const offset = settings.port && (context.slot ?? 0);
      return startServer({ ...settings, port: settings.port + offset }, context);
    },
    connect(server) {
      const client = mailClient(server, settings);
      clients.set(client.mail, client);
      return client.mail;
    },
    async beforeScenario(mail, { testInfo, continuesJourney, onEnd }) {
      const end = await clients.get(mail)?.begin(continuesJourney);
      onEnd(() => end?.(testInfo));
      onEnd(() => clients.get(mail)?.addEvidence(testInfo));
    },
  });
}
