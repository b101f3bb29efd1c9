/** The section of AGENTS.md that tells a coding assistant how to work on the scenarios. */
import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { CommandError } from '../command.js';
import { configOption, FULL_CONFIG, SECOND_CONFIG } from './configs.js';
import { foldersUpwards, template } from './files.js';
import type { PackageManager } from './package-manager.js';

const AGENTS = 'AGENTS.md';
const MARKER = '<!-- playwright-stages -->';
const INSTALLED = 'node_modules/playwright-stages';

interface Encoding {
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

/** Windows PowerShell writes UTF-16. The section is ASCII, which every other encoding of a text file shares. */
function encodingOf(bytes: Buffer): Encoding {
  const mark = bytes.toString('hex', 0, 2);
  const name = mark === 'fffe' || mark === 'feff' ? 'utf16le' : 'utf8';
  const ordered = (bytes: Buffer): Buffer => (mark === 'feff' ? Buffer.from(bytes).swap16() : bytes);
  return { decode: (bytes) => ordered(bytes).toString(name), encode: (text) => ordered(Buffer.from(text, name)) };
}

function section(config: string | undefined, { exec }: PackageManager): string {
  const option = config ? configOption(config) : '';
  const installed = foldersUpwards()
    .map((folder) => join(folder, INSTALLED))
    .find((folder) => existsSync(folder));
  const values: Record<string, string> = {
    test: `${exec} playwright test${option}`,
    steps: `${exec} playwright-stages steps${option}`,
    package: process.versions.pnp
      ? '.yarn/unplugged/playwright-stages-*/' + INSTALLED
      : relative('.', installed ?? INSTALLED).replaceAll(sep, '/'),
  };
  values.others = [SECOND_CONFIG, FULL_CONFIG]
    .filter((other) => other !== config && existsSync(other))
    .map((other) => `\nMore scenarios belong to \`${other}\`. For those, give each command \`--config ${other}\`.`)
    .join('');
  return template('agents-section.md').replace(/\{(\w+)\}/g, (whole, name: string) => values[name] ?? whole);
}

/** Only ever appends, so a link stays a link, and each byte stays as it is. */
function appendOnce(file: string, section: string): string {
  const existed = existsSync(file);
  const bytes = existed ? readFileSync(file) : Buffer.alloc(0);
  const { decode, encode } = encodingOf(bytes);
  const text = decode(bytes).replace(/^\uFEFF/, '');
  if (text.includes(MARKER)) return `  kept   ${file}, which already has the section`;
  const gap = text === '' || /\n\r?\n$/.test(text) ? '' : text.endsWith('\n') ? '\n' : '\n\n';
  appendFileSync(file, encode((gap + section).replace(/\r?\n/g, /\r?\n/.exec(text)?.[0] ?? '\n')));
  return existed ? `  added  a section to ${file}` : `  added  ${file}`;
}

/** Gives a line about what it did. */
export function addAgentsSection(config: string | undefined, manager: PackageManager): string {
  const names = readdirSync('.').filter((name) => name.toLowerCase() === AGENTS.toLowerCase());
  const file = names.includes(AGENTS) ? AGENTS : (names[0] ?? AGENTS);
  try {
    return appendOnce(file, section(config, manager));
  } catch (error) {
    throw new CommandError(
      `The section cannot be added to ${file}.\n${(error as Error).message}\n` +
        'Make it a text file that you can write to, and run init --agents again.',
    );
  }
}
