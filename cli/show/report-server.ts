import { createReadStream, realpathSync, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { extname, join, sep } from 'node:path';
import { pipeline } from 'node:stream';

const TEXT = 'text/plain; charset=utf-8';
const TYPES: Record<string, string> = {
  '.css': 'text/css',
  '.gif': 'image/gif',
  '.html': 'text/html; charset=utf-8',
  '.jpg': 'image/jpeg',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.md': TEXT,
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': TEXT,
  '.webm': 'video/webm',
  '.webp': 'image/webp',
};

/** The file that a request names, if it is inside `root`, wherever links lead. */
function fileFor(url: string, root: string): string | undefined {
  try {
    const path = decodeURIComponent(new URL(url, 'http://localhost').pathname);
    const file = realpathSync(join(root, path.endsWith('/') ? `${path}index.html` : path));
    return file.startsWith(root + sep) && statSync(file).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

/** A browser seeks in a video by ranges. Any but one plain range is answered with the whole file. */
function rangeOf(header: string | undefined, size: number): { start: number; end: number } | undefined {
  const [, from, to] = /^bytes=(\d+)-(\d*)$/.exec(header ?? '') ?? [];
  const [start, end] = [Number(from), Math.min(to ? Number(to) : Infinity, size - 1)];
  return start <= end ? { start, end } : undefined;
}

function answer({ method, url = '/', headers }: IncomingMessage, response: ServerResponse, root: string): void {
  const refuse = (status: number, text: string): void =>
    void response.writeHead(status, { 'content-type': TEXT }).end(text);
  // Another site could give its own name the address 127.0.0.1, and then read the report.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? ''))
    return refuse(403, 'Open it as 127.0.0.1 or localhost.');
  if (method !== 'GET' && method !== 'HEAD') return refuse(405, 'A report can only be read.');
  const file = fileFor(url, root);
  if (!file) return refuse(404, 'The report has no such file.');

  const { size } = statSync(file);
  const range = rangeOf(headers.range, size);
  const isAttached = file.startsWith(join(root, 'attachments') + sep);
  response.writeHead(range ? 206 : 200, {
    'content-type': TYPES[extname(file)] ?? 'application/octet-stream',
    'content-length': range ? range.end - range.start + 1 : size,
    'accept-ranges': 'bytes',
    'cache-control': 'no-cache',
    'x-content-type-options': 'nosniff',
    ...(range && { 'content-range': `bytes ${range.start}-${range.end}/${size}` }),
    // An attached page comes from the application under test, and must not run as the report.
    ...(isAttached && /\.(html|svg)$/.test(file) && { 'content-security-policy': 'sandbox' }),
  });
  if (method === 'HEAD') response.end();
  else pipeline(createReadStream(file, range), response, () => undefined);
}

/** Serves the files in a report's folder. */
export function reportServer(folder: string): Server {
  const root = realpathSync(folder);
  return createServer((request, response) => answer(request, response, root));
}
