import { once } from 'node:events';
import type { AddressInfo, Server, Socket } from 'node:net';
import type { ResourceContext } from '../resources/resource.js';

/** The address that a client uses for a server that listens on `host`. */
export function reachableAt(host: string): string {
  return ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host;
}

export function hostInUrl(host: string): string {
  return host.includes(':') ? `[${host}]` : host;
}

/** Gives the port. When the resource stops, so do the server and its connections. */
export async function listen(
  what: string,
  server: Server,
  { host, port }: { host: string; port: number },
  onStop: ResourceContext['onStop'],
): Promise<{ port: number; sockets: ReadonlySet<Socket> }> {
  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) => {
    // STARTTLS removes a socket's listeners, so a closed one is forgotten when the next opens.
    for (const known of sockets) if (known.destroyed) sockets.delete(known);
    sockets.add(socket);
  });
  await once(server.listen(port, host), 'listening').catch((cause: NodeJS.ErrnoException) => {
    const advice =
      cause.code === 'EADDRINUSE'
        ? 'Stop the program that uses it, or leave out `port` to get a free one.'
        : 'Check `host` and `port`.';
    throw new Error(`${what} cannot listen on port ${port} of ${host} (${cause.code}). ${advice}`);
  });
  onStop(async () => {
    const closed = once(server.close(), 'close');
    for (const socket of sockets) socket.destroy();
    await closed;
  });
  return { port: (server.address() as AddressInfo).port, sockets };
}
