import { linesOf, joinedLines } from '../text/lines.js';

const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;' };

/** Text that Markdown shows as it is, on one line. */
export function escaped(text: string): string {
  return joinedLines(text)
    .trimStart()
    .replace(/[\\`*_[\]|~#$]|^[-+=]/g, '\\$&')
    .replace(/^(\d+)([.)])(?=\s|$)/, '$1\\$2')
    .replace(/[<>&]/g, (character) => ENTITIES[character] ?? '');
}

/** A block that nothing in the text can close. */
export function fenced(text: string): string[] {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return [`${fence}text`, ...linesOf(text), fence];
}

/** The user's own Markdown, without raw HTML and script links. The quotation ends whatever it leaves open. */
export function quotedMarkdown(markdown: string): string[] {
  const harmless = markdown
    .trim()
    .replaceAll('<', '&lt;')
    .replace(/\]([(:])(?!\s*(https?:|mailto:|[#/.]|[\w./-]+[)\s]))/gi, ']\\$1');
  return linesOf(harmless).map((line) => `> ${line}`.trimEnd());
}

export function link(text: string, address: string | undefined): string {
  if (!address || !/^(https?:\/\/|mailto:|attachments\/)/i.test(address)) return escaped(text);
  const safe = address.replace(/[\s()<>\\|"]/g, (character) =>
    encodeURIComponent(character).replace('(', '%28').replace(')', '%29'),
  );
  return `[${escaped(text)}](${safe})`;
}

export interface MarkdownTable {
  /** Markdown has no table without a header, so a missing one is drawn empty. */
  header?: string[];
  body: string[][];
  alignRight: boolean[];
  isBold?: (row: number, column: number) => boolean;
}

export function table({ header, body, alignRight, isBold }: MarkdownTable): string[] {
  const cell = (text: string): string => linesOf(text).map(escaped).join('<br>');
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  return [
    line(header?.map(cell) ?? alignRight.map(() => '')),
    line(alignRight.map((right) => (right ? '--:' : '---'))),
    ...body.map((row, at) => line(row.map((text, column) => (isBold?.(at, column) ? bold(cell(text)) : cell(text))))),
  ];
}

/** `**` does not work between a letter and punctuation, and an argument can stand there. */
export function bold(markdown: string): string {
  return markdown.trim() ? `<b>${markdown}</b>` : markdown;
}
