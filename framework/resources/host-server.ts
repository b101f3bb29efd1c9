import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { TOKEN_LENGTH } from './host-calls.js';

const TIME_TO_SHOW_TOKEN = 30_000;

export interface HostServer {
  /** `PORT:TOKEN` */
  address: string;
  close(): void;
}

/** Listens on loopback, and admits only the connections that open with this run's token. */
export async function listenForWorkers(admit: (socket: Socket) => void): Promise<HostServer> {
  const token = randomBytes(TOKEN_LENGTH / 2).toString('hex');
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on('error', () => socket.destroy()).on('close', () => sockets.delete(socket));
    socket.setTimeout(TIME_TO_SHOW_TOKEN, () => socket.destroy());
    socket.on('readable', function check() {
      const shown = socket.read(TOKEN_LENGTH) as Buffer | null;
      if (!shown) return;
      socket.off('readable', check).setTimeout(0);
      if (shown.length === TOKEN_LENGTH && timingSafeEqual(shown, Buffer.from(token))) admit(socket);
      else socket.destroy();
    });
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return {
    address: `${(server.address() as AddressInfo).port}:${token}`,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
