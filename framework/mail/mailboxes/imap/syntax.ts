/** Reads IMAP's commands, and writes its strings (RFC 3501, 4 and 9). */
import { BadCommand, MAX_LINE, printable } from '../door.js';
import { Hangup, type Wire } from '../wire.js';

/** A string in quotes or a literal, as opposed to an atom. */
interface Text {
  text: string;
}

export type Token = string | Text | Token[];

const MAX_DEPTH = 50;
const TOKEN = / +|[()]|"((?:[^"\\]|\\.)*)"|BODY(?:\.PEEK)?\[[^\]]*\](?:<[\d.]*>)?|[^ ()"]+/isy;

export interface Command {
  tag: string;
  tokens: Token[];
  /** Why it cannot be run. */
  problem?: string;
}

/** Only a message to append can be large. All else in a command shares the limit of a line. */
export async function readCommand(wire: Wire, largestMessage: number): Promise<Command> {
  let line = await wire.line(MAX_LINE);
  const tag = /^[!#$&',-[\]-z|}~]{1,100}(?= |$)/.exec(line)?.[0];
  const isAppend = /^\S+ APPEND /i.test(line);
  const lists: Token[][] = [[]];
  let problem = tag ? undefined : 'A command starts with a tag';
  let room = MAX_LINE + (isAppend ? largestMessage : 0);

  for (line = line.slice(tag?.length); ; line = await wire.line(MAX_LINE)) {
    const literal = /\{(\d+)(\+?)\}$/.exec(line.slice(-30));
    problem ??= addTokens(lists, line.slice(0, line.length - (literal?.[0].length ?? 0)));
    if (!literal) break;
    const [size, unasked] = [Number(literal[1]), !!literal[2]];
    room -= size + line.length;
    if (room < 0 || (isAppend && size > Math.max(largestMessage, 1000))) {
      problem = `[TOOBIG] The limit is ${isAppend && largestMessage ? largestMessage : MAX_LINE} bytes`;
      if (unasked) throw new Hangup(problem);
    }
    if (problem && !unasked) break;
    if (!unasked) wire.send('+ Go on');
    lists.at(-1)?.push({ text: await wire.bytes(size) });
  }
  if (lists.length > 1) problem ??= 'A bracket is not closed';
  return { tag: tag ?? '*', tokens: lists[0] ?? [], ...(problem && { problem }) };
}

/** Gives what is wrong, if anything. */
function addTokens(lists: Token[][], text: string): string | undefined {
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length;) {
    const [word, quoted] = TOKEN.exec(text) ?? [];
    if (word === undefined) return 'A quote is not closed';
    if (word === ')' && lists.length === 1) return 'A bracket is not opened';
    if (word === ')') lists.pop();
    else if (word[0] !== ' ') {
      const token: Token = word === '(' ? [] : quoted === undefined ? word : { text: quoted.replace(/\\(.)/gs, '$1') };
      lists.at(-1)?.push(token);
      if (Array.isArray(token) && lists.push(token) > MAX_DEPTH)
        return `Brackets are nested more than ${MAX_DEPTH} deep`;
    }
  }
  return undefined;
}

/** A command's arguments, taken one by one. */
export class Arguments {
  readonly #tokens: Token[];
  #at = 0;

  constructor(tokens: Token[]) {
    this.#tokens = tokens;
  }

  get left(): number {
    return this.#tokens.length - this.#at;
  }

  peek(): Token | undefined {
    return this.#tokens[this.#at];
  }

  next(what: string): Token {
    const token = this.#tokens[this.#at++];
    if (token === undefined) throw new BadCommand(`${what} is missing`);
    return token;
  }

  string(what: string): string {
    const token = this.next(what);
    if (Array.isArray(token)) throw new BadCommand(`${what} cannot be a list`);
    return typeof token === 'string' ? token : token.text;
  }

  /** In capitals. */
  word(what: string): string {
    return this.string(what).toUpperCase();
  }

  /** The strings of a list, or else all that are left. */
  strings(what: string): string[] {
    const list = Array.isArray(this.peek()) ? new Arguments(this.next(what) as Token[]) : this;
    if (list === this && this.left === 0) throw new BadCommand(`${what} is missing`);
    return Array.from({ length: list.left }, () => list.string(what));
  }

  end(): void {
    if (this.left > 0) throw new BadCommand('There are arguments too many, or of an extension that this server lacks');
  }
}

/** Whether a number is in a set such as `1,4:7,9:*`, where `*` is `last`. */
export function parseSet(text: string, last: number): (number: number) => boolean {
  const ranges = text.split(',').map((range) => {
    if (!/^(\*|[1-9]\d{0,18})(:(\*|[1-9]\d{0,18}))?$/.test(range))
      throw new BadCommand(`"${printable(range)}" is no set of messages`);
    const ends = range.split(':').map((end) => (end === '*' ? last : Number(end)));
    return [Math.min(...ends), Math.max(...ends)] as const;
  });
  return (number) => ranges.some(([from, to]) => number >= from && number <= to);
}

export function literal(bytes: string): string {
  return `{${bytes.length}}\r\n${bytes}`;
}

export function nstring(text: string | undefined): string {
  if (text === undefined) return 'NIL';
  return text.length < 1000 && /^[ -~]*$/.test(text)
    ? `"${text.replace(/["\\]/g, '\\$&')}"`
    : literal(text.replaceAll('\0', ''));
}

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** Milliseconds of a day's start in UTC, from its day, month's name and year. `NaN` if it is no day. */
export function dayOf(day = '', name = '', year = ''): number {
  const month = MONTHS.findIndex((known) => known.toLowerCase() === name.toLowerCase());
  return month < 0 || !(Number(day) >= 1 && Number(day) <= 31) ? NaN : Date.UTC(Number(year), month, Number(day));
}

export function parseDateTime(text: string): Date {
  const [, day, month, year, ...rest] =
    /^ ?(\d\d?)-(\w{3})-(\d{4}) (\d\d):(\d\d):(\d\d) ([+-])(\d\d)(\d\d)$/.exec(text) ?? [];
  const [hours = 0, minutes = 0, seconds = 0, , zoneHours = 0, zoneMinutes = 0] = rest.map(Number);
  const offset = (rest[3] === '-' ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  const date = new Date(dayOf(day, month, year) + ((hours * 60 + minutes - offset) * 60 + seconds) * 1000);
  if (Number.isNaN(date.getTime())) throw new BadCommand(`"${printable(text)}" is no date and time`);
  return date;
}

export function writeDateTime(date: Date): string {
  const [, day, month, year, time] = date.toUTCString().split(' ');
  return `"${day}-${month}-${year} ${time} +0000"`;
}
