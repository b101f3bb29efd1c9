import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once, setMaxListeners } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { KEY_LENGTH, receive, send, type ChannelAddress, type Request } from '../channel.js';
import type { PostOffice } from './post-office.js';

/** Lets the scenarios of this run, and nobody else, open an inbox. It always listens on loopback. */
export async function serveChannel(office: PostOffice): Promise<{ address: ChannelAddress; close(): Promise<void> }> {
  const key = randomBytes(KEY_LENGTH / 2).toString('hex');
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on('error', () => socket.destroy()).on('close', () => sockets.delete(socket));
    socket.on('readable', function checkKey() {
      const offered = socket.read(KEY_LENGTH) as Buffer | null;
      if (!offered) return;
      socket.off('readable', checkKey);
      if (offered.length === KEY_LENGTH && timingSafeEqual(offered, Buffer.from(key))) serveScenario(socket, office);
      else socket.destroy();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    address: { port: (server.address() as AddressInfo).port, key },
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), 'close');
    },
  };
}

function serveScenario(socket: Socket, office: PostOffice): void {
  const box = office.open((notice) => send(socket, notice));
  setMaxListeners(0, box.closed.signal);
  for (const event of ['end', 'close']) socket.on(event, () => office.close(box));
  box.notify({ type: 'opened', token: box.token });

  const answer = async (request: Request): Promise<void> => {
    if (request.type === 'watch') await office.watch(box, request.address);
    if (request.type === 'take-over') office.takeOver(box, request.token);
    if (request.type === 'fault') box.faults.push(request.fault);
    if (request.type === 'clear-faults') box.faults = [];
  };
  receive(socket, ({ id, ...request }: Request & { id: number }) => {
    answer(request).then(
      () => box.notify({ type: 'answer', id }),
      (error: Error) => box.notify({ type: 'answer', id, error: error.message }),
    );
  });
}
