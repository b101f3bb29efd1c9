/** IMAP writes a folder's name in its own kind of UTF-7 (RFC 3501, 5.1.3), and the store keeps it so. */
import { library } from '../../support/libraries.js';

export function encodeFolder(name: string): string {
  return plainFolder(
    /^[ -%'-~]*$/.test(name)
      ? name
      : library('iconv-lite').encode(name.normalize('NFC'), 'utf7imap').toString('latin1'),
  );
}

export function decodeFolder(name: string): string {
  return name.includes('&')
    ? library('iconv-lite').decode(Buffer.from(name, 'latin1'), 'utf7imap')
    : Buffer.from(name, 'latin1').toString();
}

/** The inbox has its name in any letter case. */
export function plainFolder(name: string): string {
  return name.replace(/^inbox(?=\/|$)/i, 'INBOX').replace(/\/$/, '');
}
