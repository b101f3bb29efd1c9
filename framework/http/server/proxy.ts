/** Makes the service a proxy that ends every tunnel in itself. It opens no connection, so nothing can be passed on. */
import type { IncomingMessage, Server } from 'node:http';
import type { Socket } from 'node:net';
import { createSecureContext, TLSSocket, type SecureContext } from 'node:tls';
import type { Authority } from '../../fakes/certificate.js';
import { quote } from '../../support/text.js';
import type { Switchboard } from './switchboard.js';

export const TLS_HANDSHAKE = 0x16;
const MAX_CERTIFICATES = 200;

export function proxyEnvOf(url: string, caFile: string): Record<string, string> {
  const direct = 'localhost,127.0.0.1,::1';
  const proxies = { HTTP_PROXY: url, HTTPS_PROXY: url, NO_PROXY: direct };
  const trust = ['NODE_EXTRA_CA_CERTS', 'SSL_CERT_FILE', 'REQUESTS_CA_BUNDLE', 'CURL_CA_BUNDLE'];
  return {
    ...proxies,
    ...Object.fromEntries(Object.entries(proxies).map(([name, value]) => [name.toLowerCase(), value])),
    ...Object.fromEntries(trust.map((name) => [name, caFile])),
    NODE_USE_ENV_PROXY: '1',
  };
}

export function serveTunnels(server: Server, name: string, authority: Authority, switchboard: Switchboard): void {
  const hosts = new WeakMap<Socket, string>();
  const contexts = new Map<string, SecureContext>();
  const contextFor = (host: string): SecureContext => {
    if (contexts.size > MAX_CERTIFICATES) contexts.clear();
    const context = contexts.get(host) ?? createSecureContext(authority.certify([host]));
    contexts.set(host, context);
    return context;
  };

  /** The hosts for which a call has come through, so that their client surely trusts the authority. */
  const reached = new Set<string>();
  const secure = (socket: Socket, host: string): TLSSocket => {
    const scenario = switchboard.current;
    const tls = new TLSSocket(socket, {
      isServer: true,
      secureContext: contextFor(host),
      ALPNProtocols: ['http/1.1', 'http/1.0'],
    });
    let [isSecure, reason] = [false, 'the application hung up'];
    tls.on('secure', () => (isSecure = true));
    tls.on('error', (error: Error & { reason?: string }) => (reason = error.reason ?? error.message));
    hosts.set(tls, host);
    tls.on('close', () => {
      const text = `A call of https://${host} did not reach "${name}", because TLS failed (${reason}).`;
      const advice = `Does the application trust ${name}.caFile, and speak HTTP/1.1?`;
      // The call that was lost could be one that the scenario says is never made.
      // Some clients check the certificate only after the handshake.
      if (!isSecure || !reached.has(host)) switchboard.trouble(scenario, `${text}\n${advice}`);
    });
    return tls;
  };

  server.on('request', ({ socket }: IncomingMessage) => reached.add(hosts.get(socket) ?? ''));
  server.on('connect', ({ url = '' }: IncomingMessage, socket: Socket, head: Buffer) => {
    socket.on('error', () => socket.destroy());
    const host = /^\[?([\w.:-]{1,253}?)\]?:\d+$/.exec(url)?.[1];
    if (!host || !URL.canParse(`https://${url}`)) {
      const text = `The application asked "${name}" for a tunnel to ${quote(url)}, which is not a host and a port.`;
      switchboard.trouble(switchboard.current, text);
      return void socket.end('HTTP/1.1 400 Bad Request\r\n\r\n');
    }
    socket.write('HTTP/1.1 200 Connection Established\r\n\r\n');
    // Some clients tunnel plain HTTP too.
    const begin = (first: Buffer): void => {
      socket.pause().unshift(first);
      if (first[0] === TLS_HANDSHAKE) return void server.emit('connection', secure(socket, host.toLowerCase()));
      server.emit('connection', socket);
      socket.resume();
    };
    if (head.length > 0) begin(head);
    else socket.once('data', begin).once('end', () => socket.end());
  });
}
