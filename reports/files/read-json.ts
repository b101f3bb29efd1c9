import { readFileSync, statSync } from 'node:fs';

/** Reads JSON as editors and PowerShell save it too: with a byte-order mark, or in UTF-16. */
export function readJson(file: string, maxMegabytes: number): unknown {
  if (statSync(file).size > maxMegabytes * 2 ** 20) throw new SyntaxError(`it is larger than ${maxMegabytes} MB`);
  const bytes = readFileSync(file);
  const [first, second] = bytes;
  const encoding = first === 0xfe || first === 0 ? 'utf-16be' : first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new SyntaxError('it is neither UTF-8 nor UTF-16');
  }
  return JSON.parse(text);
}

/** On one line: the message about bad JSON quotes the file. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message.replace(/\s+/g, ' ') : String(error);
}
