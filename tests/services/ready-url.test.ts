import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { readiness } from '../../framework/services/process/readiness.js';
import { expect, test } from '../support/project.js';

const servers: Server[] = [];
test.afterEach(() => servers.splice(0).forEach((server) => server.close()));

async function serve(listener: RequestListener) {
  const server = createServer(listener);
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

/** A status, or a redirect. `PORT` in its address is the server's own. */
type Pages = Record<string, number | [number, string]>;

const outcomeAt = (port: number, path: string) =>
  readiness({ url: `http://127.0.0.1:${port}${path}` }, port, () => undefined).ask!().then(
    () => 'ready',
    (error: Error) => error.message,
  );

async function outcomeOf(pages: Pages, path = '/') {
  const port: number = await serve(({ url }, response) => {
    const [status, location] = [pages[url!] ?? 404].flat() as [number, string?];
    response.writeHead(status, location ? { location: location.replace('PORT', String(port)) } : {}).end();
  });
  return outcomeAt(port, path);
}

const CASES: Record<string, [Pages, string, string?]> = {
  'a page that forbids': [{ '/': 403 }, 'ready'],
  'a page that is missing': [{}, 'it answered 404'],
  'only /index.html': [{ '/index.html': 200 }, 'ready'],
  '/index.html in place of another path': [{ '/index.html': 200 }, 'it answered 404', '/health'],
  '/index.html beside an error': [{ '/': 503, '/index.html': 200 }, 'it answered 503'],
  'a redirect to a page that works': [{ '/': [302, '/shop?a=1'], '/shop?a=1': 200 }, 'ready'],
  'a redirect to an error': [{ '/': [302, '/shop'], '/shop': 503 }, 'it redirects to /shop, which answered 503'],
  'several redirects': [
    { '/': [301, 'http://127.0.0.1:PORT/en/'], '/en/': [307, 'shop'], '/en/shop': 500 },
    'it redirects to /en/shop, which answered 500',
  ],
  'a redirect to itself as localhost': [
    { '/': [308, 'http://localhost:PORT/shop'], '/shop': 503 },
    'it redirects to /shop, which answered 503',
  ],
  'a redirect to https': [{ '/': [301, 'https://127.0.0.1:PORT/shop'], '/shop': 503 }, 'ready'],
  'redirects without end': [{ '/': [302, '/a'], '/a': [302, '/'] }, 'ready'],
  'a redirect without an address': [{ '/': 304 }, 'ready'],
  'a redirect to what is no address': [{ '/': [302, 'http://'] }, 'ready'],
  'a location that is no redirect': [{ '/': [201, '/shop'], '/shop': 503 }, 'ready'],
};

for (const [title, [pages, expected, path]] of Object.entries(CASES)) {
  test(`${title}: ${expected}`, async () => expect(await outcomeOf(pages, path)).toBe(expected));
}

test('each request accepts any type, and names the host that the redirect gave', async () => {
  const seen: string[] = [];
  const port: number = await serve(({ url, headers: { accept, host } }, response) => {
    seen.push(`${accept} ${host?.split(':')[0]}`);
    response.writeHead(url === '/' ? 302 : 200, { location: `http://localhost:${port}/shop` }).end();
  });
  expect([await outcomeAt(port, '/'), seen]).toEqual(['ready', ['*/* 127.0.0.1', '*/* localhost']]);
});

test('a redirect to another server is ready, and that server is not asked', async () => {
  let requests = 0;
  const other = await serve((_request, response) => response.writeHead(503).end(String(++requests)));
  const outcome = await outcomeOf({ '/': [302, `http://127.0.0.1:${other}/sign-in`], '/sign-in': 503 });
  expect([outcome, requests]).toEqual(['ready', 0]);
});
