/** The ZIP archive of a workbook, and the XML parts in it (ECMA-376, part 2). */
import { posix } from 'node:path';
import { CaseError } from '../case-error.js';
import { readBytes, shownPath } from '../read-text.js';
import { library, resolvePeer } from '../../support/libraries.js';

const MAX_UNPACKED = 128 * 2 ** 20;
const SAVE_AS = 'Open it and save it as an Excel workbook (.xlsx).';

export type Attributes = Record<string, string | undefined>;

/** Tag names come without their namespace prefix. */
interface XmlReader {
  open?(tag: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(tag: string): void;
}

export interface Archive {
  source: string;
  has(part: string): boolean;
  read(part: string, reader: XmlReader): void;
  /** The parts that `part` points to, with the last word of each relationship's type. */
  relationsOf(part: string): { id: string; kind: string; part: string }[];
}

export function openArchive(path: string): Archive {
  const source = shownPath(path);
  const bytes = readBytes(path);
  checkIsZip(bytes, source);
  // Both, so that numfmt is not found missing only at the first formatted cell.
  for (const peer of ['numfmt', 'adm-zip'] as const) resolvePeer(peer, CaseError);
  const Zip = library('adm-zip');
  const damaged = (cause: string): CaseError => new CaseError(`${source} is damaged: ${cause}. Save it again.`);
  const unzipping = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      throw damaged(`its archive cannot be read (${(error as Error).message.replace(/^ADM-ZIP: /, '')})`);
    }
  };

  const all = unzipping(() => new Zip(bytes, { noSort: true }).getEntries());
  // No entry is unpacked past the size that it declares.
  if (all.reduce((sum, { header }) => sum + header.size, 0) > MAX_UNPACKED) {
    throw new CaseError(
      `${source} unpacks to more than 128 MB, which is the limit. Move the cases to a workbook of their own.`,
    );
  }
  if (all.some(({ header }) => header.flags & 1)) throw encrypted(source);
  const entries = new Map(
    all.map((entry) => [entry.entryName.replaceAll('\\', '/').replace(/^\//, '').toLowerCase(), entry]),
  );
  if (!entries.has('_rels/.rels') || entries.has('xl/workbook.bin')) throw notXlsx(source);

  const read = (part: string, reader: XmlReader): void => {
    const entry = entries.get(part.toLowerCase());
    if (!entry) throw damaged(`it lacks the part ${part}`);
    if (
      !readXml(
        unzipping(() => entry.getData()),
        reader,
      )
    )
      throw damaged(`its part ${part} is cut short`);
  };
  const relationsOf: Archive['relationsOf'] = (from) => {
    const found: ReturnType<Archive['relationsOf']> = [];
    const folder = posix.dirname(from);
    const list = posix.join(folder, '_rels', `${posix.basename(from)}.rels`);
    if (!entries.has(list.toLowerCase())) return found;
    read(list, {
      open(tag, { Id = '', Type = '', Target = '' }) {
        const part = posix.resolve('/', folder, Target).slice(1);
        if (tag === 'Relationship') found.push({ id: Id, kind: posix.basename(Type), part });
      },
    });
    return found;
  };
  return { source, has: (part) => entries.has(part.toLowerCase()), read, relationsOf };
}

export function notXlsx(source: string): CaseError {
  return new CaseError(`${source} is not an .xlsx workbook. ${SAVE_AS}`);
}

function encrypted(source: string): CaseError {
  return new CaseError(`${source} is encrypted. Save a copy without a password to open, or a sensitivity label.`);
}

/** Both an old workbook and an encrypted new one are compound files. */
function checkIsZip(bytes: Buffer, source: string): void {
  const start = bytes.toString('hex', 0, 4);
  if (start.startsWith('504b')) return;
  if (start !== 'd0cf11e0') {
    throw new CaseError(
      `${source} is not an .xlsx workbook. If it is text, read it with cases.csvFile. Otherwise: ${SAVE_AS}`,
    );
  }
  if (bytes.includes('EncryptedPackage', 0, 'utf16le')) throw encrypted(source);
  throw new CaseError(`${source} is in Excel's old format (.xls). ${SAVE_AS}`);
}

/** Whether the document was whole. */
function readXml(bytes: Buffer, reader: XmlReader): boolean {
  const mark = bytes.toString('hex', 0, 2);
  const xml = new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8').decode(bytes);
  const local = (tag: string): string => tag.slice(tag.indexOf(':') + 1);
  let depth = 0;
  const parser = new (library('htmlparser2').Parser)(
    {
      onopentag(tag, attributes) {
        depth++;
        reader.open?.(local(tag), attributes);
      },
      ontext: (text) => reader.text?.(text),
      onclosetag(tag) {
        depth--;
        reader.close?.(local(tag));
      },
    },
    { xmlMode: true },
  );
  parser.write(xml);
  return depth === 0 && xml.includes('<');
}

export function isTrue(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}

/** Reads one string: the text of its runs, without the phonetic guide that Japanese input adds. */
export class StringReader {
  #text = '';
  #inText = false;
  #inGuide = false;

  open(tag: string): void {
    if (tag === 'rPh') this.#inGuide = true;
    if (tag === 't') this.#inText = !this.#inGuide;
  }

  text(text: string): void {
    if (this.#inText) this.#text += text;
  }

  close(tag: string): void {
    if (tag === 'rPh') this.#inGuide = false;
    if (tag === 't') this.#inText = false;
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    return unescaped(text);
  }
}

/** `_x000D_` stands for a character that XML cannot hold. Line ends and accents become those of a CSV file. */
export function unescaped(text: string): string {
  if (!/[^ -^`-~]/.test(text)) return text;
  return text
    .replace(/_x([\da-f]{4})_/gi, (_all, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\r\r?\n|\r/g, '\n')
    .normalize('NFC');
}
