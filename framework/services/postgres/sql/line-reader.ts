import { lineEndsIn } from './decode.js';

/** The longest statement or line, and the largest file with a migration tool's annotations. */
export const MOST_CHARACTERS = 256 * 1024 * 1024;
export const TOO_LONG = 'is longer than 256 MB, which is the limit.';

const END_OF_DATA = /(?<=^|\n)\\\.(?:\r?\n|\r?$)/;

/** Gives a text line by line, or the data of a COPY in large pieces. */
export class LineReader {
  /** The number of the line that was read last. */
  line = 0;
  readonly #pieces: AsyncIterator<string> | Iterator<string>;
  #whole = '';
  #at = 0;
  #rest = '';

  constructor(pieces: AsyncIterator<string> | Iterator<string>) {
    this.#pieces = pieces;
  }

  /** The next line with its end, if it has been read from the disk already. */
  ready(): string | undefined {
    if (this.#at === this.#whole.length) return undefined;
    const from = this.#at;
    this.#at = this.#whole.indexOf('\n', from) + 1 || this.#whole.length;
    this.line++;
    return this.#whole.slice(from, this.#at);
  }

  async next(): Promise<string | undefined> {
    return (await this.#fill()) ? this.ready() : undefined;
  }

  /** The lines up to `\.`. A file that ends without that line ends the data too, unless `mustEnd`. */
  async *copyData(mustEnd: boolean): AsyncGenerator<string, void> {
    while (await this.#fill()) {
      const lines = this.#whole.slice(this.#at);
      const end = lines.includes('\\.') ? END_OF_DATA.exec(lines) : null;
      const data = end ? lines.slice(0, end.index) : lines;
      this.#at += data.length + (end?.[0].length ?? 0);
      this.line += lineEndsIn(data) + (end ? 1 : 0);
      if (data) yield data;
      if (end) return;
    }
    if (mustEnd) throw new Error('the file ends before the \\. that ends this data, so the dump is incomplete');
  }

  async close(): Promise<void> {
    await this.#pieces.return?.();
  }

  /** Reads on until there are whole lines, and tells whether there are any. */
  async #fill(): Promise<boolean> {
    while (this.#at === this.#whole.length) {
      const piece = await this.#pieces.next();
      const text = piece.done ? '' : piece.value;
      const end = text.lastIndexOf('\n') + 1;
      if (end || piece.done)
        [this.#whole, this.#rest, this.#at] = [this.#rest + text.slice(0, end), text.slice(end), 0];
      else this.#rest += text;
      if (this.#rest.length > MOST_CHARACTERS) throw new Error(`line ${this.line + 1} ${TOO_LONG}`);
      if (piece.done) return this.#whole !== '';
    }
    return true;
  }
}
