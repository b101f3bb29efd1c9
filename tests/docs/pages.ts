import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { marked, type Token } from 'marked';
import { ROOT } from '../support/paths.js';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
  ...readdirSync(join(ROOT, 'examples')).map((name) => `examples/${name}/README.md`),
];

export function tokensOf(page: string) {
  const tokens: Token[] = [];
  void marked.walkTokens(marked.lexer(readFileSync(join(ROOT, page), 'utf8')), (token) => void tokens.push(token));
  return tokens;
}

export function blocksOf(page: string, language: string): string[] {
  return tokensOf(page).flatMap((token) => (token.type === 'code' && token.lang === language ? token.text : []));
}

/** A page's TypeScript, by file. A block that begins with a comment naming a file is that file. */
export function filesOf(page: string) {
  const files: Record<string, string> = {};
  blocksOf(page, 'ts').forEach((code, index) => {
    const named = /^\/\/ ([\w./-]+\.ts)\b/.exec(code)?.[1];
    files[named && !(named in files) ? named : (named ?? 'block.ts').replace(/ts$/, `${index}.ts`)] =
      `${code}\nexport {};\n`;
  });
  return files;
}
