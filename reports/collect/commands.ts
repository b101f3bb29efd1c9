import type { Suite, TestCase } from '@playwright/test/reporter';
import { MASK } from '../../framework/wording/formatter.js';
import { joined } from '../model/places.js';
import { fromRootDir, portablePath, type Context } from './context.js';
import type { RecordedTest } from './read-records.js';

/** What a shell acts on even between double quotes: sh, bash, zsh, cmd or PowerShell. */
const ACTIVE = /["$%!`\\\u201c-\u201e]/g;
/** PowerShell passes an argument that has no space on to npx.cmd without its quotes. */
const ACTIVE_UNQUOTED = /[&|<>^]/g;

/** A report is often read on another system than the one that wrote it, so double quotes are used wherever they do. */
function quoted(argument: string): string {
  return /^[\w./:=-]+$/.test(argument) ? argument : `"${argument}"`;
}

/** A path has no other spelling, so one with an active character is quoted for this system alone. */
function quotedPath(argument: string): string {
  const isPortable = argument.search(ACTIVE) < 0 || process.platform === 'win32';
  return isPortable ? quoted(argument) : `'${argument.replaceAll("'", "'\\''")}'`;
}

function byCode(character: string): string {
  const code = character.charCodeAt(0).toString(16);
  return code.length === 2 ? `\\x${code}` : `\\u${code}`;
}

/** A regular expression for a cleaned text. It matches whatever was masked, so the command works without the secret. */
function pattern(text: string): string {
  const literal = (piece: string): string =>
    piece
      .replace(ACTIVE, byCode)
      .replace(ACTIVE_UNQUOTED, byCode)
      .replace(/[*+?()[\]{}.]/g, '\\$&')
      .replace(/[\p{Cc}\u2028\u2029]/gu, '[\\s\\S]');
  return text.split(MASK).map(literal).join('.*');
}

const titlesByGroup = new WeakMap<Suite, Map<string, number>>();

function differsOnlyByCase({ title, parent }: TestCase): boolean {
  let counts = titlesByGroup.get(parent);
  if (!counts) {
    titlesByGroup.set(parent, (counts = new Map<string, number>()));
    for (const other of new Set(parent.tests.map((test) => test.title)))
      counts.set(other.toLowerCase(), (counts.get(other.toLowerCase()) ?? 0) + 1);
  }
  return (counts.get(title.toLowerCase()) ?? 0) > 1;
}

/** `sharesLine` says that `FILE:LINE` may select other tests too, as it does in a loop. */
export function rerunCommand(
  { test, file, contexts, project }: RecordedTest,
  sharesLine: boolean,
  context: Context,
): string {
  const { clean, root, configArgument } = context;
  const declaredHere = fromRootDir(test.location.file, context) === file;
  const fromHere = joined(root, file);
  const named = fromHere.startsWith('../') ? file : fromHere;
  // A file filter is a regular expression too, in which a dot does no harm.
  const filter = pattern(clean(named.replace(/^(\.\.\/)+|^-+/, ''))).replaceAll('\\.', '.');
  const titles = [...contexts, test.title].map((title) => pattern(clean(title))).join(' (@\\S+ )*');
  const grep = ` ${titles}( @\\S+)*$`;
  const words = [
    'npx playwright test',
    quoted(declaredHere ? `${filter}:${test.location.line}` : filter),
    configArgument && quotedPath(`--config=${clean(configArgument)}`),
    project && quoted(`--project=${clean(project).replace(ACTIVE, '*').replace(ACTIVE_UNQUOTED, '*')}`),
    // Only between slashes does it heed case, but Git Bash takes those for a path.
    (sharesLine || !declaredHere) && quoted(`--grep=${differsOnlyByCase(test) ? `/${grep}/` : grep}`),
  ];
  return words.filter(Boolean).join(' ');
}

export function showTraceCommand(path: string, { clean, cwd }: Context): string {
  return `npx playwright show-trace ${quotedPath(clean(portablePath(cwd, path)).replace(/^-/, './-'))}`;
}
