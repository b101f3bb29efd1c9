import { quoteName, quoteText } from '../quote.js';
import { VARIABLE } from './scanner.js';

const PART = new RegExp(String.raw`'((?:\\[^]|''|[^'\\])*)'(?!')|"[^"]*"|${VARIABLE.source}|[^]`, 'g');
const SPACE = /^[ \t\n\r\f\v]/;
/** Octal and hexadecimal escapes are bytes, and several of them can be one character. */
const ESCAPE = /''|((?:\\[0-7]{1,3}|\\x[\da-fA-F]{1,2})+)|\\([^])/g;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' };

function unquote(quoted: string, encoding: string): string {
  return quoted.replace(ESCAPE, (_all, numbers?: string, sign: string = "'") => {
    if (!numbers) return ESCAPES[sign] ?? sign;
    const bytes = numbers
      .match(/\w+/g)
      ?.map((each) => (each[0] === 'x' ? parseInt(each.slice(1), 16) : parseInt(each, 8)));
    try {
      const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
      return decoder.decode(Uint8Array.from(bytes ?? []), { stream: true }) + decoder.decode();
    } catch {
      throw new Error(`the bytes ${numbers} are not valid ${encoding.toUpperCase()}. Write the character itself.`);
    }
  });
}

/** psql's variables, and the arguments of its commands, which can hold them. */
export class Variables extends Map<string, string> {
  substitute(reference: string): string | undefined {
    const value = this.get(reference.replace(/[:'"{?}]/g, ''));
    if (reference[1] === '{') return value === undefined ? 'FALSE' : 'TRUE';
    if (value === undefined) return undefined;
    return reference[1] === "'" ? quoteText(value) : reference[1] === '"' ? quoteName(value) : value;
  }

  /** @param encoding That of the bytes which an argument gives by their numbers. */
  argumentsIn(text: string, encoding = 'utf-8'): string[] {
    const words: string[] = [];
    let apart = true;
    for (const [part, quoted] of text.matchAll(PART)) {
      if (part === '`') throw new Error(`a shell command in backticks is not run. Use { run: ['psql', ...] }.`);
      if (part === "'" || part === '"') {
        // psql drops an argument whose quote is never closed, and goes on.
        if (!apart) words.pop();
        break;
      }
      if (SPACE.test(part)) apart = true;
      else {
        const unquoted = quoted === undefined ? undefined : unquote(quoted, encoding);
        const value = unquoted ?? (/^:./.test(part) ? this.substitute(part) : undefined) ?? part;
        words.push((apart ? '' : words.pop()) + value);
        apart = false;
      }
    }
    // psql's strings end at a zero byte.
    return words.map((word) => word.split('\0')[0] ?? '');
  }
}

/** The open `\if` blocks of one file. */
export class Conditions {
  readonly #blocks: ('running' | 'waiting' | 'done')[] = [];

  get areOpen(): boolean {
    return this.#blocks.length > 0;
  }

  get hold(): boolean {
    return (this.#blocks.at(-1) ?? 'running') === 'running';
  }

  /** Tells whether the command is one of theirs. */
  obey(command: string, value: () => string): boolean {
    const test = (): 'running' | 'waiting' => {
      if (/^(t|tr|tru|true|y|ye|yes|on|1)$/i.test(value())) return 'running';
      if (/^(f|fa|fal|fals|false|n|no|of|off|0)$/i.test(value())) return 'waiting';
      throw new Error(`\\${command} takes true or false, but it got "${value()}".`);
    };
    if (command === 'if') return Boolean(this.#blocks.push(this.hold ? test() : 'done'));
    if (!['elif', 'else', 'endif'].includes(command)) return false;
    const block = this.#blocks.pop();
    if (!block) throw new Error(`\\${command} has no \\if.`);
    if (command !== 'endif') this.#blocks.push(block !== 'waiting' ? 'done' : command === 'else' ? 'running' : test());
    return true;
  }
}
