/** Views of a file's text for looking things up. Each line keeps its number. */
import { lineEndsIn, textOf } from './decode.js';
import { LineReader } from './line-reader.js';
import { COPIES_IN, Scanner } from './scanner.js';

const NOT_CODE = /--.*|\/\*[^]*?\*\/|\b[eE]'(?:\\[^]|''|[^'\\])*'|'[^']*'|"[^"]*"|(?<!\w)(\$\w*\$)[^]*?\1/g;
const lineEndsOf = (text: string): string => text.replace(/[^\n]/g, '');

/** The same lines, without what is inside block comments, strings and the bodies of functions. */
export function outerLevel(text: string): string {
  return text.replace(NOT_CODE, (part) =>
    part.startsWith('--') ? part : (part[0] === '/' ? '' : "''") + lineEndsOf(part),
  );
}

export function withoutComments(text: string): string {
  return text.replace(NOT_CODE, (part) => (/^[-/]/.test(part) ? lineEndsOf(part) : part.replace(/^[ \t]*--.*/gm, '')));
}

/**
 * A dump's comment lines, and the first word of its other lines. Data, strings and the bodies of functions are left
 * empty, because they can hold any text. The dump is never in memory as a whole.
 */
export async function outlineOf(path: string): Promise<string> {
  const [reader, scanner] = [new LineReader(textOf(path)), new Scanner()];
  let outline = '';
  for (let line; (line = reader.ready() ?? (await reader.next())) !== undefined;) {
    const isComment = !scanner.isInText && /^\s*(--|#)/.test(line);
    // A copy, because a part of a string keeps the whole piece of the file in memory.
    const kept = scanner.isInText ? '' : isComment ? line.trimEnd() : (/^[ \t]*\w+;?/.exec(line)?.[0] ?? '');
    outline += Buffer.from(`${kept}\n`).toString();
    if (!isComment) scanner.feed(line, reader.line);
    for (let found; (found = scanner.next());) {
      if (!('statement' in found) || !COPIES_IN.test(found.statement.text)) continue;
      for await (const data of reader.copyData(false)) outline += '\n'.repeat(lineEndsIn(data));
      // The line that ends the data.
      outline += '\n';
    }
  }
  return outline;
}
