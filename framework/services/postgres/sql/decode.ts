/** The one place where a .sql file becomes text. It is read in pieces, because a dump can be larger than memory. */
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { inProject } from '../../../resources/project-folder.js';
import { encodingDeclaredIn } from './client-encoding.js';

const HEAD_BYTES = 16 * 1024;
/** Marks come first. Without one, UTF-16 shows in the zero bytes beside Latin letters. */
const SIGNS: [RegExp, string][] = [
  [/^efbbbf/, 'utf-8'],
  [/^(fffe|(..00){2})/, 'utf-16le'],
  [/^(feff|(00..){2})/, 'utf-16be'],
];
const NOT_TEXT: [RegExp, string][] = [
  [/^5047444d50/, `is an archive of pg_dump. Dump with --format=plain, or load it with { run: ['pg_restore', ...] }.`],
  [/^(1f8b|504b0304|28b52ffd)/, 'is compressed. Unpack it.'],
  [/^(fffe0000|0000feff)/, 'is UTF-32. Save it as UTF-8.'],
];

/** A path as messages name it. */
export function shown(path: string): string {
  return relative(inProject('.'), path).replaceAll(sep, '/') || '.';
}

function headOf(path: string): Buffer {
  const file = openSync(path, 'r');
  try {
    const head = Buffer.alloc(HEAD_BYTES);
    return head.subarray(0, readSync(file, head));
  } finally {
    closeSync(file);
  }
}

export function encodingOf(path: string): string {
  const head = headOf(path);
  const shownBy = (signs: [RegExp, string][]): string | undefined =>
    signs.find(([sign]) => sign.test(head.toString('hex', 0, 5)))?.[1];
  const refusal = shownBy(NOT_TEXT);
  if (refusal) throw new Error(`${shown(path)} ${refusal}`);
  return shownBy(SIGNS) ?? encodingDeclaredIn(head) ?? 'utf-8';
}

function decoderFor(path: string, encoding: string): (bytes?: Buffer) => string {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Some versions of Node take a short cut for Windows-1252 that is right only for Latin-1, unless they stream.
    return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
  } catch {
    throw new Error(`${shown(path)} is in the encoding ${encoding}, which cannot be read. Save it as UTF-8.`);
  }
}

export async function* textOf(path: string): AsyncGenerator<string, void> {
  const encoding = encodingOf(path);
  const decode = decoderFor(path, encoding);
  try {
    for await (const bytes of createReadStream(path)) yield decode(bytes as Buffer);
    yield decode();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
    throw new Error(
      `${shown(path)}:${await firstBadLine(path, encoding)}: the text is not valid ${encoding.toUpperCase()}. ` +
        `Save the file as UTF-8, or begin it with its encoding: SET client_encoding = 'WIN1252';`,
      { cause: error },
    );
  }
}

async function firstBadLine(path: string, encoding: string): Promise<number> {
  const decoder = new TextDecoder(encoding);
  let line = 1;
  for await (const bytes of createReadStream(path)) {
    const [good = '', ...bad] = decoder.decode(bytes as Buffer, { stream: true }).split('\uFFFD');
    line += lineEndsIn(good);
    if (bad.length) break;
  }
  return line;
}

export function lineEndsIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

function startOf(path: string): string {
  return headOf(path).toString('latin1').replaceAll('\0', '');
}

/** Whether the file begins as pg_dump or pg_dumpall began it. */
export function hasDumpHeader(path: string): boolean {
  return /^[^\n]{0,3}--\s*\n-- PostgreSQL database (cluster )?dump\s*\n/.test(startOf(path));
}

/** Also where the comments were taken out, as in Rails's structure.sql. */
export function isDump(path: string): boolean {
  const settings = /^\W*(restrict \w+\s*)?SET statement_timeout = 0;\s*SET lock_timeout = 0;/;
  return hasDumpHeader(path) || settings.test(startOf(path));
}

/** Whether pg_dumpall wrote the file. */
export function isDumpOfServer(path: string): boolean {
  return hasDumpHeader(path) && startOf(path).includes('-- PostgreSQL database cluster dump');
}
