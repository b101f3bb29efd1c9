/** FETCH (RFC 3501, 6.4.5). */
import { BadCommand, printable } from '../door.js';
import { SEEN, type Copy, type Letter } from '../store.js';
import type { Handler, InFolder } from './context.js';
import { parsePart, partAt, type MimePart } from './parts.js';
import { envelopeOf, structureOf } from './structure.js';
import { literal, writeDateTime } from './syntax.js';

const FAST = ['FLAGS', 'INTERNALDATE', 'RFC822.SIZE'];
const MACROS = new Map([
  ['FAST', FAST],
  ['ALL', [...FAST, 'ENVELOPE']],
  ['FULL', [...FAST, 'ENVELOPE', 'BODY']],
]);
const OLD_NAMES = new Map([
  ['RFC822', 'BODY[]'],
  ['RFC822.HEADER', 'BODY.PEEK[HEADER]'],
  ['RFC822.TEXT', 'BODY[TEXT]'],
]);
const SECTION =
  /^BODY(\.PEEK)?\[(((?:[1-9]\d{0,3}\.)*[1-9]\d{0,3})?(?:(?:(?<=\d)\.|(?<=\[))(TEXT|HEADER|MIME|HEADER\.FIELDS(\.NOT)? +\(([ -'*-~]*)\)))?)\](?:<(\d{1,10})\.([1-9]\d{0,9})>)?$/;

const parsed = new WeakMap<Letter, MimePart>();

export function mailOf(letter: Letter): MimePart {
  const mail = parsed.get(letter) ?? parsePart(letter.raw.toString('latin1'));
  parsed.set(letter, mail);
  return mail;
}

interface Item {
  write(copy: Copy): string;
  /** Of a section: whether it gives the client any of the mail's words, and not only headers. */
  reads?(letter: Letter): boolean;
  setsSeen?: boolean;
}

const PLAIN_ITEMS = new Map<string, (copy: Copy) => string | number>([
  ['UID', ({ uid }) => uid],
  ['INTERNALDATE', ({ date }) => writeDateTime(date)],
  ['RFC822.SIZE', ({ letter }) => letter.raw.length],
  ['ENVELOPE', ({ letter }) => envelopeOf(mailOf(letter))],
  ['BODY', ({ letter }) => structureOf(mailOf(letter), false)],
  ['BODYSTRUCTURE', ({ letter }) => structureOf(mailOf(letter), true)],
]);

function itemOf(name: string): Item {
  const plain = PLAIN_ITEMS.get(name);
  if (plain) return { write: (copy) => `${name} ${plain(copy)}` };
  const [, peek, section, path, text, not, fields, from, length] = SECTION.exec(OLD_NAMES.get(name) ?? name) ?? [];
  if (section === undefined || (text === 'MIME' && !path))
    throw new BadCommand(`There is no item ${printable(name)} to fetch`);
  const names: string[] = fields?.toLowerCase().match(/[^\s"]+/g) ?? [];

  const bytesOf = (whole: MimePart): string | undefined => {
    const part = path ? partAt(whole, path.split('.').map(Number)) : whole;
    if (!text) return path ? part?.body : whole.header + whole.body;
    if (text === 'MIME') return part?.header;
    const mail = path ? part?.message : whole;
    if (!mail || fields === undefined) return text === 'TEXT' ? mail?.body : mail?.header;
    const lines = mail.fields
      .filter((field) => names.includes(field.name) === !not)
      .map(({ written }) => written.replace(/(\r\n)?$/, '\r\n'));
    return `${lines.join('')}\r\n`;
  };
  const label = OLD_NAMES.has(name) ? name : `BODY[${section}]${from ? `<${Number(from)}>` : ''}`;
  return {
    reads(letter) {
      const whole = mailOf(letter);
      const bytes = !text || text === 'TEXT' ? bytesOf(whole) : undefined;
      const [start, end] = from ? [Number(from), Number(from) + Number(length)] : [0, Infinity];
      return bytes !== undefined && (start === 0 || start < bytes.length) && end > (section ? 0 : whole.header.length);
    },
    setsSeen: !peek,
    write({ letter }) {
      const bytes = bytesOf(mailOf(letter)) ?? '';
      return `${label} ${literal(from ? bytes.slice(Number(from), Number(from) + Number(length)) : bytes)}`;
    },
  };
}

export const fetch: Handler<InFolder> = async ({ args, wire, account, selection, byUid }) => {
  const set = args.string('The set of messages');
  const asked = args
    .strings('The list of items')
    .flatMap((name) => MACROS.get(name.toUpperCase()) ?? name.toUpperCase());
  args.end();
  if (asked.length === 0 || asked.length > 100) throw new BadCommand('Ask for 1 to 100 items');
  const names = [...new Set([...(byUid ? ['UID'] : []), ...asked])];
  const items = names.filter((name) => name !== 'FLAGS').map(itemOf);

  for (const { copy, number } of selection.pick(set, byUid)) {
    const setsSeen = !selection.readOnly && !copy.flags.includes(SEEN) && items.some((item) => item.setsSeen);
    if (setsSeen) account.setFlags(copy, [...copy.flags, SEEN]);
    if (items.some(({ reads }) => reads?.(copy.letter))) account.markRead(copy.letter);
    // Python's imaplib hands on only what stands before a literal.
    const small = items.filter(({ reads }) => reads === undefined).map(({ write }) => write(copy));
    const flags = setsSeen || names.includes('FLAGS') ? [selection.flagsOf(copy)] : [];
    const large = items.filter(({ reads }) => reads !== undefined).map(({ write }) => write(copy));
    wire.send(`* ${number} FETCH (${[...small, ...flags, ...large].join(' ')})`);
    await wire.drained();
  }
  return undefined;
};
