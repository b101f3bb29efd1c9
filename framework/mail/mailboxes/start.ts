/** IMAP and POP3. This folder is loaded only by a server that has one of them. */
import { createServer, type Socket } from 'node:net';
import { createSecureContext } from 'node:tls';
import { listen, reachableAt } from '../../fakes/listen.js';
import type { ResourceContext } from '../../resources/resource.js';
import type { MailboxEndpoint } from '../inbound/types.js';
import type { Settings } from '../options.js';
import type { PostOffice } from '../server/post-office.js';

import type { Door } from './door.js';
import { encodeFolder } from './folder-names.js';
import { serveImap } from './imap/session.js';
import { servePop3 } from './pop3.js';
import { Store } from './store.js';
import { Hangup, Wire } from './wire.js';

export async function startMailboxes(
  settings: Settings,
  office: PostOffice,
  certificate: { cert: string; key: string } | undefined,
  { onStop, log }: Pick<ResourceContext, 'onStop' | 'log'>,
): Promise<{ imap?: MailboxEndpoint; pop3?: MailboxEndpoint }> {
  const store = (office.store = new Store((settings.imap?.folders ?? []).map(encodeFolder), office));
  const secureContext = certificate && createSecureContext({ cert: certificate.cert, key: certificate.key });

  const start = async (protocol: Door['protocol'], port: number, serve: typeof serveImap): Promise<MailboxEndpoint> => {
    const door: Door = {
      protocol,
      store,
      settings,
      secureContext,
      log: (line) => log(`${protocol}: ${line}`),
      tell(text) {
        door.log(text);
        office.tellAll({ type: 'visit', text: `${protocol}: ${text}` });
      },
    };
    const welcome = async (socket: Socket): Promise<void> => {
      const wire = new Wire(socket);
      if (secureContext && settings.tls === 'implicit') wire.startTls(secureContext);
      try {
        await serve(door, wire);
      } catch (error) {
        const farewell = error instanceof Hangup ? error.farewell : `The server failed: ${String(error)}`;
        if (farewell) door.tell(`sent a client away. ${farewell}`);
        if (farewell) wire.send(`${protocol === 'IMAP' ? '* BYE' : '-ERR'} ${farewell}`);
      }
      if (wire.tlsTrouble)
        door.tell(`TLS failed (${wire.tlsTrouble}). Does the client use ${settings.tls} TLS, and trust mail.ca?`);
      wire.close();
    };
    const server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => void welcome(socket));
    const listening = await listen(`The ${protocol} server`, server, { host: settings.host, port }, onStop);
    return { host: reachableAt(settings.host), port: listening.port };
  };

  return {
    ...(settings.imap && { imap: await start('IMAP', settings.imap.port, serveImap) }),
    ...(settings.pop3 && { pop3: await start('POP3', settings.pop3.port, servePop3) }),
  };
}
