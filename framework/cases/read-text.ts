import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync, type Stats } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import { library } from '../support/libraries.js';
import { CaseError, MAX_BYTES, tooManyBytes } from './case-error.js';

export interface FileOptions {
  /** For a file without a byte-order mark that is neither UTF-8 nor Windows-1252, such as `shift_jis`. */
  encoding?: string;
}

/** A path as an error names it. */
export function shownPath(path: string): string {
  const near = relative('', path);
  return !near || near.startsWith('..') || isAbsolute(near) ? path : near;
}

export function statOf(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'ENOENT') throw new CaseError(`${path} cannot be read: ${message}`);
    throw new CaseError(`${path} does not exist. A relative path starts at the folder of the file that names it.`);
  }
}

/** A ZIP archive, as .xlsx, .ods and .numbers are, and the compound file of .xls. */
const WORKBOOK = /^(504b0304|d0cf11e0)/;

export function readBytes(path: string): Buffer {
  const stats = statOf(path);
  if (!stats.isFile()) throw new CaseError(`${shownPath(path)} is not a file.`);
  if (stats.size > MAX_BYTES) throw tooManyBytes(shownPath(path));
  return readFileSync(path);
}

/** The one place where case files become text. */
export function readText(path: string, { encoding }: FileOptions): string {
  const source = shownPath(path);
  const bytes = readBytes(path);
  if (WORKBOOK.test(bytes.toString('hex', 0, 4)) || /\.(xls[xmb]|ods|numbers)$/i.test(path)) {
    throw new CaseError(
      `${source} is a workbook, not text. Read it with cases.xlsxFile, or if it is no .xlsx file, save it as one first.`,
    );
  }
  const text = tidied(decode(bytes, source, encoding), source);
  if (text.includes('\0')) {
    throw new CaseError(
      `${source}, line ${lineAt(text, text.indexOf('\0'))}: there is a NUL character, so this is not plain text. Save it as UTF-8.`,
    );
  }
  // macOS can store an accent apart from its letter. A chat or a README wraps a table in a fence.
  return text.normalize('NFC').replace(/^(\s*)```.*(\n[^]*\n)```\s*$/, '$1$2');
}

/** Every line ends with `\n`, inside quoted cells too. */
export function tidied(text: string, source: string): string {
  if (typeof text !== 'string') throw new CaseError(`${source} needs the cases as a text.`);
  if (text.length > MAX_BYTES) throw tooManyBytes(source);
  return text.replace(/^\uFEFF+/, '').replace(/\r\r?\n|\r/g, '\n');
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

const MARKS: [RegExp, string][] = [
  [/^efbbbf/, 'utf-8'],
  [/^fffe0000/, 'utf-32le'],
  [/^0000feff/, 'utf-32be'],
  [/^fffe/, 'utf-16le'],
  [/^feff/, 'utf-16be'],
];

/** Without a mark, UTF-16 shows in the zero bytes beside Latin letters. */
const UNMARKED: [RegExp, string][] = [
  [/^(..00){2}/, 'utf-16le'],
  [/^(00..){2}/, 'utf-16be'],
];

/** UTF-8's accented letters and punctuation, as they look when read as Windows-1252. */
const MISREAD_UTF8 = /[ÂÃ][^\0-\x7fÀ-ÿ]|â€/;
/** What Western text does not have, and text in another code page does when read as Windows-1252. */
const NOT_WESTERN = /[\uFFFDƒ]|[^\0-\x7f\xa0€«»“”„‘’…–—°×£]{3}|[a-z][³¹±¶¿¼¾][a-z]/;

function decode(bytes: Buffer, source: string, stated: string | undefined): string {
  const start = bytes.toString('hex', 0, 4);
  const shownBy = (signs: [RegExp, string][]): string | undefined => signs.find(([sign]) => sign.test(start))?.[1];
  const known = shownBy(MARKS) ?? stated ?? shownBy(UNMARKED);
  const asUtf8 = known === undefined || /^utf-?8$/i.test(known);
  if (asUtf8 && isUtf8(bytes)) return bytes.toString();

  const iconv = library('iconv-lite');
  const encoding = known ?? 'windows-1252';
  if (!iconv.encodingExists(encoding)) {
    throw new CaseError(`There is no encoding "${known}". Use a name such as 'windows-1250' or 'shift_jis'.`);
  }
  const text = iconv.decode(bytes, encoding);
  const refuseAt = (sign: RegExp, cause: string): void => {
    const offset = text.search(sign);
    if (offset < 0) return;
    const line = lineAt(tidied(text.slice(0, offset), source), offset);
    throw new CaseError(`${source}, line ${line}: ${cause}`);
  };
  if (known) refuseAt(/\uFFFD/, `the text is not valid in the encoding ${known}. Save the file as UTF-8.`);
  else {
    refuseAt(MISREAD_UTF8, 'this line is UTF-8, but other text is in another encoding. Save the file as UTF-8.');
    refuseAt(
      NOT_WESTERN,
      "the text is neither UTF-8 nor Windows-1252. Save the file as UTF-8, or set the option encoding, such as 'windows-1251' or 'shift_jis'.",
    );
  }
  return text;
}
