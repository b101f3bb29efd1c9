/**
 * Finds where statements end, by the rules of psql's own lexer. Postgres's parser cannot do this job: it knows no
 * backslash command, variable or COPY data, and needs the whole text at once. The tests compare the two.
 */
export interface Statement {
  /** From its first word to its semicolon. */
  text: string;
  line: number;
}

export type Found = { statement: Statement } | { command: string };

/** What `:name`, `:'name'` and `:"name"` stand for, if anything. */
export type Substitute = (reference: string) => string | undefined;

const LETTER = String.raw`A-Za-z_\u0080-\uffff`;
const NAME = String.raw`[${LETTER}\d]+`;
export const COPIES_IN = /^copy\b[^]*\bfrom\s+stdin\b/i;
export const VARIABLE = new RegExp(String.raw`:(?:${NAME}|'${NAME}'|"${NAME}"|\{\?${NAME}\})`);
const TOKEN = new RegExp(
  String.raw`[eE]'|[${LETTER}][${LETTER}\d$]*|--|/\*|\$(?:[${LETTER}][${LETTER}\d]*)?\$|::|${VARIABLE.source}|['"();\\]`,
  'g',
);
const FIRST_SIGN = /[^\s;]/g;
const COMMENT_SIGN = /\/\*|\*\//g;
const ESCAPED_END = /\\[^]|''|'/g;
const LINE_END = /[\r\n]/g;
/** `\copy` takes its whole line. Any other command ends at a backslash outside quotes. */
const COMMAND = /^\\(?:copy\s[^]*|(?:'(?:\\[^]|[^'\\])*'?|"[^"]*"?|[^\\])*)(?=(\\\\)?)/;
const ROUTINE = /^create (or replace )?(function|procedure) /;

function search(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

export class Scanner {
  /** False after `SET standard_conforming_strings = off`. */
  standardStrings = true;
  readonly #substitute: Substitute;
  #input = '';
  #at = 0;
  #inputLine = 0;
  #statement?: Statement;
  /** The quote or dollar tag that is open. `e'` is a string with backslash escapes. */
  #quote?: string;
  #comments = 0;
  #parentheses = 0;
  #blocks = 0;
  #firstWords = '';
  #words = 0;
  #lastWord = '';

  constructor(substitute: Substitute = () => undefined) {
    this.#substitute = substitute;
  }

  get pendingLength(): number {
    return this.#statement?.text.length ?? 0;
  }

  /** Whether the next line begins inside a string, a quoted name, a function's body or a block comment. */
  get isInText(): boolean {
    return this.#quote !== undefined || this.#comments > 0;
  }

  feed(line: string, number: number): void {
    [this.#input, this.#at, this.#inputLine] = [line, 0, number];
  }

  /** The next statement that ends on the line, or its next backslash command. */
  next(): Found | undefined {
    while (this.#at < this.#input.length) {
      if (this.#comments) this.#inComment();
      else if (this.#quote) this.#inQuote(this.#quote);
      else {
        const found = this.#inCode();
        if (found) return found;
      }
    }
    return undefined;
  }

  /** Takes the statement that has no semicolon yet. */
  take(): Statement | undefined {
    // The server should refuse a comment that never ends, or it would hide the rest of the file.
    const statement = this.#statement ?? (this.#comments ? { text: '/*', line: this.#inputLine } : undefined);
    this.#statement = undefined;
    this.#parentheses = this.#blocks = this.#words = 0;
    this.#firstWords = '';
    return statement;
  }

  #advance(to = this.#input.length): void {
    if (this.#statement) this.#statement.text += this.#input.slice(this.#at, to);
    this.#at = to;
  }

  #inComment(): void {
    const sign = search(COMMENT_SIGN, this.#input, this.#at);
    if (sign) this.#comments += sign[0] === '/*' ? 1 : -1;
    this.#advance(sign ? sign.index + 2 : undefined);
  }

  #inQuote(quote: string): void {
    let end = -1;
    if (quote === "e'") {
      let sign = search(ESCAPED_END, this.#input, this.#at);
      while (sign && sign[0] !== "'") sign = ESCAPED_END.exec(this.#input);
      if (sign) end = sign.index + 1;
    } else {
      const at = this.#input.indexOf(quote, this.#at);
      if (at >= 0) end = at + quote.length;
    }
    if (end >= 0) this.#quote = undefined;
    this.#advance(end >= 0 ? end : undefined);
  }

  #inCode(): Found | undefined {
    const input = this.#input;
    if (!this.#statement) {
      this.#at = search(FIRST_SIGN, input, this.#at)?.index ?? input.length;
      if (!/^(--|\/\*|\\|$)/.test(input.slice(this.#at, this.#at + 2))) {
        this.#statement = { text: '', line: this.#inputLine };
      }
    }
    const match = search(TOKEN, input, this.#at);
    if (!match) return void this.#advance();
    const [token] = match;
    const end = match.index + token.length;
    if (token === '\\') return this.#backslash(match.index);
    if (token.startsWith(':')) return void this.#variable(token, match.index);
    this.#advance(token === '--' ? search(LINE_END, input, end)?.index : end);

    if (token === '/*') this.#comments = 1;
    else if (token === '(') this.#parentheses++;
    else if (token === ')') this.#parentheses = Math.max(0, this.#parentheses - 1);
    else if (token === "'") this.#quote = this.standardStrings ? token : "e'";
    else if (token === '"' || token.startsWith('$')) this.#quote = token;
    else if (token.endsWith("'")) this.#quote = "e'";
    else if (token !== ';') this.#word(token);
    else if (!this.#parentheses && !this.#blocks) return { statement: this.take() as Statement };
    return undefined;
  }

  #backslash(at: number): Found | undefined {
    this.#advance(at);
    const next = this.#input[at + 1];
    if (next === ';' || next === ':') {
      this.#at++;
      return void this.#advance(at + 2);
    }
    const [command = '', separator = ''] = COMMAND.exec(this.#input.slice(at)) ?? [];
    this.#at += command.length + separator.length;
    if (this.#statement && command.endsWith('\n')) this.#statement.text += '\n';
    return { command: command.trim() };
  }

  #variable(token: string, at: number): void {
    const value = token === '::' ? token : this.#substitute(token);
    this.#advance(at);
    if (this.#statement) this.#statement.text += value ?? ':';
    this.#at += value === undefined ? 1 : token.length;
  }

  /** The body of `CREATE FUNCTION ... BEGIN ATOMIC ... END` has semicolons, and no quotes around it. */
  #word(token: string): void {
    if (token === '--' || (this.#words >= 4 && !ROUTINE.test(this.#firstWords))) return;
    const word = token.toLowerCase();
    if (this.#words++ < 4) this.#firstWords += `${word} `;
    else if (this.#parentheses) return;
    else if (this.#blocks ? word === 'case' : word === 'atomic' && this.#lastWord === 'begin') this.#blocks++;
    else if (this.#blocks && word === 'end') this.#blocks--;
    this.#lastWord = word;
  }
}
