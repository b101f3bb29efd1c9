import type { Readable } from 'node:stream';

const LONGEST_WAIT_FOR_LINE_END = 100;
const LONGEST_UNFINISHED_LINE = 64 * 1024;

/** Passes on what `stream` carries in whole lines. A line that is never finished is passed on as it is. */
export function forwardLines(stream: Readable, listener: (lines: string) => void): void {
  let unfinished = '';
  let timer: NodeJS.Timeout | undefined;
  const flush = (end = unfinished.length): void => {
    clearTimeout(timer);
    timer = undefined;
    if (end) listener(unfinished.slice(0, end));
    unfinished = unfinished.slice(end);
  };
  stream.setEncoding('utf8').on('data', (text: string) => {
    unfinished += text;
    if (unfinished.length > LONGEST_UNFINISHED_LINE && !text.includes('\n')) flush();
    else if (text.includes('\n')) flush(unfinished.lastIndexOf('\n') + 1);
    if (unfinished) timer ??= setTimeout(() => flush(), LONGEST_WAIT_FOR_LINE_END);
  });
  stream.on('end', () => flush()).on('error', () => flush());
}
