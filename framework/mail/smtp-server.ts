import type { TestInfo } from '@playwright/test';
import { ownResource } from '../resources/hooks.js';
import type { Resource } from '../resources/resource.js';
import { earlierProjects } from '../resources/stores/project-order.js';
import type { Standing } from './address.js';
import { mailClient } from './fixture.js';
import type { MailboxEndpoint } from './inbound/types.js';
import type { Mail } from './mail-types.js';
import { forSlot, settingsFrom, type SmtpServerOptions } from './options.js';
import { startServer, type SmtpEndpoint } from './server/start.js';

/** An endpoint that the options have surely turned on. */
type With<Name extends string, Option> = [Option] extends [true | object]
  ? Readonly<Record<Name, MailboxEndpoint>>
  : unknown;

function standingOf(testInfo: TestInfo): Standing {
  const isSetup = testInfo.config.projects.some(({ dependencies }) => dependencies.includes(testInfo.project.name));
  return { rank: earlierProjects(testInfo).size, isSetup };
}

/**
 * A real SMTP server that delivers to the scenarios and to nobody else. It needs `npm i -D smtp-server mailparser`.
 *
 * @example
 * const mail = smtpServer();
 * const shop = resource({ needs: { mail }, start: ({ mail }) => startShop(mail.host, mail.port) });
 * export const resources = defineResources({ mail, shop });
 */
export function smtpServer<
  S extends 'run' | 'slot' | 'worker' = 'run',
  Imap extends SmtpServerOptions['imap'] = undefined,
  Pop3 extends SmtpServerOptions['pop3'] = undefined,
>(
  options: SmtpServerOptions & { scope?: S; imap?: Imap; pop3?: Pop3 } = {},
): NoInfer<
  Resource<SmtpEndpoint & With<'imap', Imap> & With<'pop3', Pop3>, Mail & With<'imap', Imap> & With<'pop3', Pop3>, S>
> {
  const settings = settingsFrom(options);
  const server: Resource<SmtpEndpoint, Mail, S> = ownResource({
    scope: settings.scope as S,
    watch: options.watch,
    joinsScenarios: true,
    start: (_needs, context) => startServer(forSlot(settings, context.slot), context),
    connect(server, { register }) {
      const client = mailClient(server, settings);
      register({
        async beforeScenario({ testInfo, continuesJourney, inJourney, onEnd }) {
          const end = await client.begin(continuesJourney, inJourney, standingOf(testInfo));
          onEnd(() => end?.(testInfo));
          onEnd(() => client.addEvidence(testInfo));
        },
        afterDependantStart: () => client.keepFolders(),
      });
      return client.mail;
    },
  });
  return server as never;
}
