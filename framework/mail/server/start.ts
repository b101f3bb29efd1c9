import { writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import type { ChannelAddress } from '../../channel/channel.js';
import { makeCertificate } from '../../fakes/certificate.js';
import { hostInUrl, listen, reachableAt } from '../../fakes/listen.js';
import { library, resolvePeer } from '../../support/libraries.js';
import type { OwnContext } from '../../resources/hooks.js';
import type { MailboxEndpoint } from '../inbound/types.js';
import type { Settings } from '../options.js';
import { adjustConnections } from './connections.js';
import { smtpHooks } from './hooks.js';
import { PostOffice } from './post-office.js';
import { serveInboxes } from './serve-inboxes.js';

/**
 * What an application needs to send to the server.
 *
 * @example
 * resource({ needs: { mail }, start: ({ mail }) => startShop({ smtpHost: mail.host, smtpPort: mail.port }) });
 */
export interface SmtpEndpoint {
  readonly host: string;
  readonly port: number;
  /** Such as `smtp://user:password@127.0.0.1:2525`, or `smtps://...` for implicit TLS. */
  readonly url: string;
  /** With the option `tls`: the certificate of the authority to trust, in PEM. */
  readonly ca?: string;
  /** A file that holds `ca`, for `NODE_EXTRA_CA_CERTS`, `SSL_CERT_FILE` and the like. */
  readonly caFile?: string;
  /** With the option `imap`. The user name is the mailbox's address. */
  readonly imap?: MailboxEndpoint;
  /** With the option `pop3`. */
  readonly pop3?: MailboxEndpoint;
}

export interface StartedServer extends SmtpEndpoint {
  readonly channel: ChannelAddress;
}

const LOCAL_NAMES = [
  'localhost',
  '127.0.0.1',
  '::1',
  'host.docker.internal',
  'host.containers.internal',
  'host.testcontainers.internal',
];
/** A pooled connection can be idle for much of a run. */
const IDLE_TIMEOUT = 24 * 60 * 60 * 1000;

export async function startServer(
  settings: Settings,
  { onStop, log, tempDir, register }: Pick<OwnContext, 'onStop' | 'log' | 'tempDir' | 'register'>,
): Promise<StartedServer> {
  const { SMTPServer } = library('smtp-server');
  // Otherwise it would be found missing only at the first wait.
  resolvePeer('mailparser');
  const { auth, tls } = settings;
  const host = reachableAt(settings.host);
  const certificate =
    tls && makeCertificate([...LOCAL_NAMES, hostname(), host].filter((name) => /^[\w.:-]+$/.test(name)));
  const office = new PostOffice(settings.scope === 'run');

  const smtp: InstanceType<typeof SMTPServer> = new SMTPServer({
    name: 'localhost',
    banner: 'playwright-stages',
    secure: tls === 'implicit',
    key: certificate?.key,
    cert: certificate?.cert,
    disabledCommands: ['WIZ', 'SHELL', 'KILL', ...(tls === 'starttls' ? [] : ['STARTTLS'])],
    authMethods: ['PLAIN', 'LOGIN', 'CRAM-MD5', 'XOAUTH2'],
    authOptional: !auth,
    disableReverseLookup: true,
    lenientAddressParsing: true,
    size: settings.maxSize,
    socketTimeout: IDLE_TIMEOUT,
    ...smtpHooks({
      office,
      settings,
      log,
      socketOf: ({ remoteAddress, remotePort }) =>
        [...sockets].find(
          (socket) =>
            !socket.destroyed && socket.remotePort === remotePort && socket.remoteAddress?.endsWith(remoteAddress),
        ),
    }),
  });
  adjustConnections(smtp);
  smtp.on('error', (error: NodeJS.ErrnoException) => {
    log(`connection error: ${error.message}`);
    if (tls !== 'implicit' || !/TLS|SSL/.test(`${error.code} ${error.message}`)) return;
    const reason = error.message.replace(/^[\dA-F]+:error:\w+:SSL routines:\w*:([^:]+)[^]*/, '$1');
    office.refuse([], {
      reason: `TLS failed (${reason}). Does the sender use TLS from the first byte, and trust mail.ca?`,
    });
  });

  const { port, sockets } = await listen('The mail server', smtp.server, settings, onStop);
  const channel = await serveInboxes(office);
  onStop(channel.close);

  const login = auth ? `${encodeURIComponent(auth.user)}:${encodeURIComponent(auth.password)}@` : '';
  const url = `${tls === 'implicit' ? 'smtps' : 'smtp'}://${login}${hostInUrl(host)}:${port}`;
  const loaded = (settings.imap || settings.pop3) && (await import('../mailboxes/start.js'));
  const mailboxes = await loaded?.startMailboxes(settings, office, certificate, { onStop, log });
  const started = { host, port, url, ...mailboxes, channel: channel.address };
  const readers = Object.entries({ IMAP: mailboxes?.imap, POP3: mailboxes?.pop3 }).flatMap(([protocol, reader]) =>
    reader ? `${protocol} at ${hostInUrl(reader.host)}:${reader.port}` : [],
  );
  register({
    address: () => [url, ...readers].join(', '),
    // A journey's mail stays until the next scenario, which a run's last one does not have.
    beforeRun: () => void office.store?.forget(() => true),
  });
  if (!certificate) return started;

  const caFile = join(tempDir(), 'ca.pem');
  await writeFile(caFile, certificate.ca);
  return { ...started, ca: certificate.ca, caFile };
}
