// Stands in for your application. Delete it once resources.ts starts the real one.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

export async function startShop(): Promise<{ url: string; close(): void }> {
  let total = 0;
  const server = createServer((request, response) => {
    const query = new URL(request.url ?? '/', 'http://shop').searchParams;
    if (request.method === 'DELETE') total = 0;
    if (request.method === 'POST') {
      const copies = Number(query.get('copies'));
      total += Number(query.get('price')) * (copies - Math.floor(copies / 3));
    }
    response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify({ total, delivery: total >= 30 ? 0 : 4 }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}`, close: () => server.close().closeAllConnections() };
}
