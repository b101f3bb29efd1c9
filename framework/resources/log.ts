import { stripVTControlCharacters } from 'node:util';

const MOST_LINES = 2000;
const LONGEST_LINE = 4000;

/** The latest lines that a resource logged, each with its time. */
export class Log {
  #lines: { at: number; text: string }[] = [];
  #lastDroppedAt = -1;

  add(text: string): void {
    const at = Date.now();
    for (const line of text.replace(/\r?\n$/, '').split(/\r?\n/)) {
      // A slice would keep the whole of a huge string alive, and a copy does not.
      const kept = line.length > LONGEST_LINE ? `${Buffer.from(line.slice(0, LONGEST_LINE)).toString()}...` : line;
      this.#lines.push({ at, text: kept });
    }
    if (this.#lines.length > 2 * MOST_LINES) this.#trim();
  }

  tail(count: number): string[] {
    return this.#lines.slice(-count).map(({ text }) => stripVTControlCharacters(text));
  }

  /** The lines from `time` on, as `Date.now()` gives it. */
  since(time: number): string[] {
    this.#trim();
    const lines = this.#lines.filter(({ at }) => at >= time).map(({ text }) => stripVTControlCharacters(text));
    return this.#lastDroppedAt >= time ? [`(only the last ${MOST_LINES} lines are kept)`, ...lines] : lines;
  }

  #trim(): void {
    this.#lastDroppedAt = this.#lines.at(-MOST_LINES - 1)?.at ?? this.#lastDroppedAt;
    this.#lines = this.#lines.slice(-MOST_LINES);
  }
}
