/** SEARCH (RFC 3501, 6.4.4). Words are sought in the decoded mail, in any letter case. */
import { readHtml } from '../../message/html.js';
import { readMime } from '../../message/mime.js';
import { BadCommand, printable, Refusal } from '../door.js';
import { SEEN, type Letter } from '../store.js';
import { hasFlag, SYSTEM_FLAGS, type Handler, type InFolder } from './context.js';
import { mailOf } from './fetch.js';
import { headerFieldOf } from './parts.js';
import type { Numbered, Selection } from './selection.js';
import { Arguments, dayOf, type Token } from './syntax.js';

const DAY = 86_400_000;
const MAX_DEPTH = 500;

interface Words {
  headers: { name: string; value: string }[];
  body: string;
}

type Test = (mail: Numbered) => boolean;

const folded = (text: string): string => text.normalize('NFC').toLowerCase();
const decoded = new WeakMap<Letter, Words>();

async function decode(letter: Letter): Promise<void> {
  let { fields: headers, body }: { fields: Words['headers']; body: string } = mailOf(letter);
  try {
    const mime = await readMime(letter.raw);
    const files = mime.files.filter(({ attachment }) => /^(text|message)\//.test(attachment.contentType));
    const texts = [
      ...mime.htmlParts,
      ...mime.htmlParts.map((html) => readHtml(html).text),
      ...files.map(({ attachment }) => String(attachment.content)),
    ];
    [headers, body] = [mime.headers, [...mime.textParts, ...texts].join('\n')];
  } catch {
    // A mail that cannot be decoded is searched as it was sent.
  }
  decoded.set(letter, {
    headers: headers.map(({ name, value }) => ({ name: name.toLowerCase(), value: folded(value) })),
    body: folded(body),
  });
}

function sentOn({ copy }: Numbered): number {
  const [, day, month, year] =
    /(\d\d?) +(\w{3}) +(\d{4})/.exec(headerFieldOf(mailOf(copy.letter), 'date')?.slice(0, 100) ?? '') ?? [];
  return dayOf(day, month, year);
}

class Query {
  needsWords = false;
  readonly #selection: Selection;
  readonly #decoder: InstanceType<typeof TextDecoder>;

  constructor(selection: Selection, charset: string) {
    this.#selection = selection;
    try {
      // Many clients send UTF-8 and call it ASCII, or nothing.
      this.#decoder = new TextDecoder(/ascii/i.test(charset) ? 'utf-8' : charset);
    } catch {
      throw new Refusal('[BADCHARSET (UTF-8 US-ASCII)] That charset is unknown');
    }
  }

  all(args: Arguments, depth = 0): Test {
    const tests = [this.#key(args, depth)];
    while (args.left > 0) tests.push(this.#key(args, depth));
    return (mail) => tests.every((test) => test(mail));
  }

  #words(args: Arguments, has: (words: Words, wanted: string) => boolean): Test {
    const wanted = folded(this.#decoder.decode(Buffer.from(args.string('The text to search for'), 'latin1')));
    this.needsWords = true;
    return ({ copy }) => has(decoded.get(copy.letter) as Words, wanted);
  }

  #header(args: Arguments, header: string): Test {
    return this.#words(args, ({ headers }, wanted) =>
      headers.some(({ name, value }) => name === header && value.includes(wanted)),
    );
  }

  #key(args: Arguments, depth: number): Test {
    if (depth > MAX_DEPTH) throw new BadCommand(`The search is nested more than ${MAX_DEPTH} deep`);
    if (Array.isArray(args.peek())) return this.all(new Arguments(args.next('A list') as Token[]), depth + 1);
    const key = args.word('A search key');
    const isRecent: Test = ({ copy }) => this.#selection.isRecent(copy);

    const flag = /^(UN)?KEYWORD$/.test(key)
      ? args.string('The keyword')
      : SYSTEM_FLAGS.find((known) => known.slice(1).toUpperCase() === key.replace(/^UN/, ''));
    if (flag !== undefined) return ({ copy }) => hasFlag(copy.flags, flag) !== key.startsWith('UN');
    if (/^[\d*]/.test(key)) return this.#selection.test(key, false);
    if (/^(SENT)?(BEFORE|ON|SINCE)$/.test(key)) {
      const written = args.string('The date');
      const day = dayOf(...(/^(\d\d?)-(\w{3})-(\d{4})$/.exec(written)?.slice(1) ?? []));
      if (Number.isNaN(day)) throw new BadCommand(`"${printable(written)}" is no date such as 31-Mar-2026`);
      return (mail) => {
        const own = key.startsWith('SENT') ? sentOn(mail) : Math.floor(mail.copy.date.getTime() / DAY) * DAY;
        return key.endsWith('BEFORE') ? own < day : key.endsWith('ON') ? own === day : own >= day;
      };
    }
    switch (key) {
      case 'ALL':
        return () => true;
      case 'RECENT':
        return isRecent;
      case 'NEW':
        return (mail) => isRecent(mail) && !mail.copy.flags.includes(SEEN);
      case 'OLD':
        return (mail) => !isRecent(mail);
      case 'UID':
        return this.#selection.test(args.string('The set of UIDs'), true);
      case 'LARGER':
      case 'SMALLER': {
        const size = args.string('The size');
        if (!/^\d+$/.test(size)) throw new BadCommand(`${key} takes a number`);
        return ({ copy }) => Math.sign(copy.letter.raw.length - Number(size)) === (key === 'LARGER' ? 1 : -1);
      }
      case 'FROM':
      case 'TO':
      case 'CC':
      case 'BCC':
      case 'SUBJECT':
        return this.#header(args, key.toLowerCase());
      case 'HEADER':
        return this.#header(args, args.string("The header's name").toLowerCase());
      case 'BODY':
        return this.#words(args, ({ body }, wanted) => body.includes(wanted));
      case 'TEXT':
        return this.#words(
          args,
          ({ headers, body }, wanted) =>
            body.includes(wanted) || headers.some(({ name, value }) => `${name}: ${value}`.includes(wanted)),
        );
      case 'NOT': {
        const test = this.#key(args, depth + 1);
        return (mail) => !test(mail);
      }
      case 'OR': {
        const [first, second] = [this.#key(args, depth + 1), this.#key(args, depth + 1)];
        return (mail) => first(mail) || second(mail);
      }
      default:
        throw new BadCommand(`There is no search key ${printable(key)}`);
    }
  }
}

export const search: Handler<InFolder> = async ({ args, wire, selection, byUid }) => {
  const first = args.peek();
  const hasCharset = typeof first === 'string' && first.toUpperCase() === 'CHARSET' && !!args.next('');
  const query = new Query(selection, hasCharset ? args.string('The charset') : 'utf-8');
  const test = query.all(args);
  const mails = selection.all();
  for (const { copy } of query.needsWords ? mails : []) if (!decoded.has(copy.letter)) await decode(copy.letter);
  const found = mails.filter(test).map(({ copy, number }) => (byUid ? copy.uid : number));
  return void wire.send(['* SEARCH', ...found].join(' '));
};
