import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import type { ResourceContext } from '../resources/resource.js';
import type { Address } from './network.js';

export interface RelayRoute {
  from: Address;
  to: Address;
  /** A connection that it does not admit is dropped. */
  admits?(client: Socket): Promise<boolean>;
}

/** Passes connections on until the resource stops, and gives the port that it listens on. */
export async function relay(
  { from, to, admits }: RelayRoute,
  { onStop }: Pick<ResourceContext, 'onStop'>,
): Promise<number> {
  const sockets = new Set<Socket>();
  const track = (socket: Socket): Socket => {
    sockets.add(socket);
    return socket.on('error', () => socket.destroy()).on('close', () => sockets.delete(socket));
  };
  const passOn = async (client: Socket): Promise<unknown> => {
    if (admits && !(await admits(client))) return client.destroy();
    const service = track(connect({ ...to, allowHalfOpen: true, noDelay: true }));
    client.on('close', () => service.end()).pipe(service);
    return service.on('error', () => client.destroy()).pipe(client);
  };
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    passOn(track(client)).catch(() => client.destroy());
  });
  await once(server.listen(from.port, from.host), 'listening');
  onStop(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return (server.address() as AddressInfo).port;
}
