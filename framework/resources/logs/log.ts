import { stripVTControlCharacters } from 'node:util';
import { isFrame } from './excerpt.js';

const MOST_LINES = 2000;
const LONGEST_LINE = 4000;
const MOST_EARLIER_LINES = 200;

export interface LogLine {
  /** As `Date.now()` gives it. */
  at: number;
  text: string;
}

/** The latest lines that a resource logged, each with its time. */
export class Log {
  #lines: LogLine[] = [];
  /** Of the dropped lines, the latest that are no backtrace: a stack overflow would push its own message out. */
  #earlier: string[] = [];
  #lastDroppedAt = -1;

  readonly #listener?: (line: string) => void;

  constructor(listener?: (line: string) => void) {
    this.#listener = listener;
  }

  add(text: string): void {
    const at = Date.now();
    for (const line of text.replace(/\r?\n$/, '').split(/\r?\n/)) {
      // A slice would keep the whole of a huge string alive, and a copy does not.
      const kept = line.length > LONGEST_LINE ? `${Buffer.from(line.slice(0, LONGEST_LINE)).toString()}...` : line;
      this.#lines.push({ at, text: kept });
      this.#listener?.(kept);
    }
    if (this.#lines.length > 2 * MOST_LINES) this.#trim();
  }

  tail(count: number): string[] {
    return this.#lines.slice(-count).map(({ text }) => stripVTControlCharacters(text));
  }

  all(): string[] {
    return [...this.#earlier, ...this.tail(Infinity)];
  }

  /** How many of `all` may be from `time` on. */
  countSince(time: number): number {
    const earlier = this.#lastDroppedAt >= time ? this.#earlier.length : 0;
    return earlier + this.#lines.filter(({ at }) => at >= time).length;
  }

  /** The lines from `time` on, as `Date.now()` gives it. */
  since(time: number): LogLine[] {
    this.#trim();
    const lines = this.#lines
      .filter(({ at }) => at >= time)
      .map(({ at, text }) => ({ at, text: stripVTControlCharacters(text) }));
    const note = { at: this.#lastDroppedAt, text: `(only the last ${MOST_LINES} lines are kept)` };
    return this.#lastDroppedAt >= time ? [note, ...lines] : lines;
  }

  #trim(): void {
    const dropped = this.#lines.slice(0, -MOST_LINES).slice(-10 * MOST_LINES);
    const said = dropped.map(({ text }) => stripVTControlCharacters(text)).filter((text) => !isFrame(text));
    this.#earlier = [...this.#earlier, ...said].slice(-MOST_EARLIER_LINES);
    this.#lastDroppedAt = this.#lines.at(-MOST_LINES - 1)?.at ?? this.#lastDroppedAt;
    this.#lines = this.#lines.slice(-MOST_LINES);
  }
}
