/** What a workbook's sheets share: their list, the strings, the number formats and the date system. */
import { isTrue, notXlsx, openArchive, StringReader, type Archive } from './archive.js';

export interface SheetEntry {
  name: string;
  part: string;
  hidden: boolean;
}

/** A format's code, or the id of one that is built in. */
export type NumberFormat = string | number;

export interface Book {
  archive: Archive;
  sheets: SheetEntry[];
  strings: string[];
  /** By the number of a cell's style. */
  formats: NumberFormat[];
  date1904: boolean;
  /** The program that wrote the file left its formulas to be calculated by the next one that opens it. */
  uncalculated: boolean;
}

export function openBook(path: string): Book {
  const archive = openArchive(path);
  const main = archive.relationsOf('').find(({ kind }) => kind === 'officeDocument')?.part;
  if (!main) throw notXlsx(archive.source);
  const relations = archive.relationsOf(main);
  const book: Book = { archive, sheets: [], strings: [], formats: [], date1904: false, uncalculated: false };
  archive.read(main, {
    open(tag, attributes) {
      if (tag === 'workbookPr') book.date1904 ||= isTrue(attributes.date1904);
      if (tag === 'calcPr') book.uncalculated = isTrue(attributes.fullCalcOnLoad);
      if (tag !== 'sheet') return;
      const id = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
      const { kind, part = '' } = relations.find((relation) => relation.id === id) ?? {};
      const { name = '', state = 'visible' } = attributes;
      if (kind === 'worksheet') book.sheets.push({ name: name.normalize('NFC'), part, hidden: state !== 'visible' });
    },
  });
  if (book.sheets.length === 0) throw notXlsx(archive.source);
  for (const { kind, part } of relations) {
    // Some programs list the strings although they write none.
    if (kind === 'sharedStrings' && archive.has(part)) book.strings = stringsIn(archive, part);
    if (kind === 'styles') book.formats = formatsIn(archive, part);
  }
  return book;
}

function stringsIn(archive: Archive, part: string): string[] {
  const strings: string[] = [];
  const reader = new StringReader();
  archive.read(part, {
    open: (tag) => reader.open(tag),
    text: (text) => reader.text(text),
    close: (tag) => (tag === 'si' ? strings.push(reader.take()) : reader.close(tag)),
  });
  return strings;
}

function formatsIn(archive: Archive, part: string): NumberFormat[] {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let list: string | undefined;
  archive.read(part, {
    open(tag, { numFmtId = '0', formatCode = '' }) {
      if (tag === 'numFmts' || tag === 'cellXfs') list = tag;
      if (list === 'numFmts' && tag === 'numFmt') codes.set(Number(numFmtId), formatCode);
      if (list === 'cellXfs' && tag === 'xf') ids.push(Number(numFmtId));
    },
    close(tag) {
      if (tag === list) list = undefined;
    },
  });
  return ids.map((id) => codes.get(id) ?? id);
}
