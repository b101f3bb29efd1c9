/** The statements by which a file names its own encoding. */
import { isUtf8 } from 'node:buffer';
import { COPIES_IN, Scanner } from './scanner.js';

const LATIN = [1, 2, 3, 4, 9, 10, 13, 14, 15, 16];
const LABELS: Record<string, string> = {
  UTF8: 'utf-8',
  UNICODE: 'utf-8',
  SQLASCII: 'utf-8',
  DEFAULT: 'utf-8',
  UHC: 'euc-kr',
  WIN866: 'ibm866',
};
const VALUE = String.raw`\s*(?:e?'|"|\$\w*\$)?([\w-]+)`;
const SET = String.raw`set\s+(?:(?:session|local)\s+)?`;
const FORMS = [
  String.raw`${SET}"?client_encoding"?\s*(?:=|to\b)${VALUE}`,
  String.raw`${SET}names\b(?!\s+to\b)${VALUE}`,
  String.raw`select\s+(?:pg_catalog\.)?set_config\s*\(\s*'client_encoding'\s*,${VALUE}'\s*,\s*\w+\s*\)\s*;?$`,
  String.raw`\\encoding\s${VALUE}`,
].map((form) => new RegExp(`^${form}`, 'i'));
export const BEYOND_ASCII = /[^\0-\x7f]/;

/** Postgres's name for an encoding, as `TextDecoder` knows it. */
function labelOf(encoding: string): string {
  const name = encoding.toUpperCase().replace(/[-_]/g, '');
  return (
    LABELS[name] ??
    name
      .replace(/^LATIN(\d+)$/, (_all, number: string) => `iso-8859-${LATIN[Number(number) - 1]}`)
      .replace(/^ISO8859/, 'iso-8859-')
      .replace(/^WIN(DOWS)?/, 'windows-')
      .replace(/^(EUC|KOI8)/, '$1-')
      .replace(/^SHIFTJIS$/, 'sjis')
  );
}

/** The encoding that one whole statement or psql command sets, if it does. */
export function encodingSetBy(statement: string): string | undefined {
  const name = FORMS.map((form) => form.exec(statement)?.[1]).find(Boolean);
  return name && labelOf(name);
}

/** The first encoding that the start of a file sets. The same words inside a statement, a comment or data set none. */
export function encodingDeclaredIn(head: Buffer): string | undefined {
  const text = head.toString('latin1');
  if (!/names|encoding/i.test(text)) return undefined;
  const scanner = new Scanner();
  let isData = false;
  for (const line of text.split(/(?<=\n)/)) {
    if (isData) isData = line.trimEnd() !== '\\.';
    // Play's comments begin with #.
    else if (scanner.pendingLength || !line.startsWith('#')) scanner.feed(line, 0);
    for (let found; (found = scanner.next());) {
      const statement = 'command' in found ? found.command : found.statement.text;
      const encoding = encodingSetBy(statement);
      if (encoding) return encoding;
      // A later declaration does not hold for what came before it.
      if (BEYOND_ASCII.test(statement) && isUtf8(Buffer.from(statement, 'latin1'))) return undefined;
      isData = COPIES_IN.test(statement.replace(/^\\/, ''));
    }
  }
  return undefined;
}
