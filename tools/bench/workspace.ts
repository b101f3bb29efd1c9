import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

export const PLAYWRIGHT_CLI = resolve('node_modules/@playwright/test/cli.js');

/** Makes a fresh project under .cache with these files, and the built package installed as a user has it. */
export function workspace(name: string, files: Record<string, string>): string {
  const folder = resolve('.cache/bench', name);
  rmSync(folder, { recursive: true, force: true });
  for (const part of ['package.json', 'dist']) {
    cpSync(part, join(folder, 'node_modules/playwright-stages', part), { recursive: true });
  }
  for (const [file, text] of Object.entries({ 'package.json': '{ "type": "module" }', ...files })) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
  return folder;
}
