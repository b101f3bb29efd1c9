/** Asks a URL as Playwright's `webServer` does, but never leaves the application's own server. */
import { get as httpGet, type IncomingMessage } from 'node:http';

const TIME_TO_ANSWER = 10_000;
const MOST_REDIRECTS = 20;
const THIS_MACHINE = ['localhost', '127.0.0.1', '[::1]'];

/** Rejects unless the answer is from 200 to 403. */
export async function askUrl(url: URL): Promise<void> {
  const signal = AbortSignal.timeout(TIME_TO_ANSWER);
  const { status, page } = await lastAnswer(url, signal);
  if (isReady(status)) return;
  // Some servers of static files have no page for a folder.
  if (status === 404 && url.pathname === '/') {
    if (isReady((await lastAnswer(new URL(`/index.html${url.search}`, url), signal)).status)) return;
  }
  throw new Error(
    page === url ? `it answered ${status}` : `it redirects to ${page.pathname}, which answered ${status}`,
  );
}

function isReady(status: number): boolean {
  return status >= 200 && status <= 403;
}

/** A redirect that is not followed is the answer. One that never ends waits for a cookie, so the server is up. */
async function lastAnswer(server: URL, signal: AbortSignal): Promise<{ status: number; page: URL }> {
  for (let page = server, redirects = 0; ; redirects++) {
    const { statusCode: status = 0, headers } = await get(server, page, signal);
    const location = status >= 300 && status < 400 ? headers.location : undefined;
    const next = location && URL.canParse(location, page.href) ? new URL(location, page) : undefined;
    if (!next || !isSameServer(next, server) || redirects === MOST_REDIRECTS) return { status, page };
    page = next;
  }
}

function isSameServer(a: URL, b: URL): boolean {
  const isSameHost = a.hostname === b.hostname || [a, b].every(({ hostname }) => THIS_MACHINE.includes(hostname));
  return isSameHost && a.port === b.port && a.protocol === b.protocol;
}

/** It connects to `server` whatever name `page` has for it. A test server's certificate is not checked. */
async function get(server: URL, page: URL, signal: AbortSignal): Promise<IncomingMessage> {
  const send = server.protocol === 'https:' ? (await import('node:https')).get : httpGet;
  const headers = { Accept: '*/*', Host: page.host };
  const options = { path: page.pathname + page.search, headers, agent: false, rejectUnauthorized: false, signal };
  return new Promise((resolve, reject) => {
    send(server, options, (response) => resolve(response.destroy())).on('error', reject);
  });
}
