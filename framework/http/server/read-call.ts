import type { IncomingMessage } from 'node:http';
import { TLSSocket } from 'node:tls';
import { brotliDecompressSync, unzipSync } from 'node:zlib';
import { fieldsOf } from '../call.js';
import type { RawCall } from '../service-calls.js';

/** The call cannot be taken. The message ends a sentence that starts with the call. */
export class BadCall extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** A client sends a proxy the whole address, and a server only the path. */
function urlOf({ url = '/', headers, socket }: IncomingMessage): string {
  if (/^https?:\/\//i.test(url) && URL.canParse(url)) return url;
  const origin = `${socket instanceof TLSSocket ? 'https' : 'http'}://${headers.host}`;
  return `${headers.host && URL.canParse(origin) ? new URL(origin).origin : 'http://localhost'}/${url.replace(/^\//, '')}`;
}

function tooLarge(maxSize: number): BadCall {
  return new BadCall(413, `has a body of over ${maxSize} bytes, which is the service's maxSize`);
}

/** How Amazon's SDKs frame a streamed upload: each piece after its size, and then a checksum. */
function withoutAwsFrames(body: Buffer): Buffer {
  const pieces: Buffer[] = [];
  for (let at = 0; ;) {
    const start = body.indexOf('\r\n', at) + 2;
    const size = start > at + 2 ? parseInt(body.toString('latin1', at, Math.min(start, at + 20)), 16) : 0;
    if (!(size > 0)) return Buffer.concat(pieces);
    pieces.push(body.subarray(start, start + size));
    at = start + size + 2;
  }
}

function unpacked(body: Buffer, encoding = 'identity', maxSize: number): Buffer {
  if (encoding.includes('aws-chunked')) return withoutAwsFrames(body);
  const unpack = /^(x-)?(gzip|deflate)$/i.test(encoding)
    ? unzipSync
    : /^br$/i.test(encoding)
      ? brotliDecompressSync
      : undefined;
  try {
    return unpack && body.length > 0 ? unpack(body, { maxOutputLength: maxSize }) : body;
  } catch (error) {
    throw error instanceof RangeError
      ? tooLarge(maxSize)
      : new BadCall(400, `has a body that is not valid ${encoding}`);
  }
}

export function headOf(request: IncomingMessage): Omit<RawCall, 'body'> {
  const { method = 'GET', rawHeaders } = request;
  const pairs = rawHeaders.flatMap((name, at): [string, string][] =>
    at % 2 ? [] : [[name.toLowerCase(), rawHeaders[at + 1] ?? '']],
  );
  return { method, url: urlOf(request), headers: fieldsOf(pairs) };
}

/** @param cutOff Makes do with what has come so far. */
export async function readBody(request: IncomingMessage, maxSize: number, cutOff: AbortSignal): Promise<Buffer> {
  if (Number(request.headers['content-length']) > maxSize) throw tooLarge(maxSize);
  const body = await new Promise<Buffer>((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) =>
      (size += chunk.length) > maxSize ? reject(tooLarge(maxSize)) : chunks.push(chunk),
    );
    // A call that broke off was made all the same.
    const done = (): void => resolve(Buffer.concat(chunks));
    request.on('end', done).on('error', done);
    cutOff.addEventListener('abort', done);
  });
  return unpacked(body, request.headers['content-encoding'], maxSize);
}
