/** IMAP writes a folder's name in its own kind of UTF-7 (RFC 3501, 5.1.3), and the store keeps it so. */
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';

const iconv = (): typeof Iconv => createRequire(import.meta.url)('iconv-lite') as typeof Iconv;

export function encodeFolder(name: string): string {
  return plainFolder(
    /^[ -%'-~]*$/.test(name) ? name : iconv().encode(name.normalize('NFC'), 'utf7imap').toString('latin1'),
  );
}

export function decodeFolder(name: string): string {
  return name.includes('&')
    ? iconv().decode(Buffer.from(name, 'latin1'), 'utf7imap')
    : Buffer.from(name, 'latin1').toString();
}

/** The inbox has its name in any letter case. */
export function plainFolder(name: string): string {
  return name.replace(/^inbox(?=\/|$)/i, 'INBOX').replace(/\/$/, '');
}
