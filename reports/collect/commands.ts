import { MASK } from '../../framework/wording/formatter.js';
import { joined } from '../model/places.js';
import { fromRootDir, portablePath, type Context } from './context.js';
import type { RecordedTest } from './read-records.js';

const ON_WINDOWS = process.platform === 'win32';

/** What cmd or PowerShell would act on even between double quotes. A `$` at the very end is harmless. */
const ACTIVE_ON_WINDOWS = /["%!`\u201c-\u201e]|\$(?!\/?$)/g;

function quoted(argument: string): string {
  if (/^[\w./:=-]+$/.test(argument)) return argument;
  return ON_WINDOWS ? `"${argument.replace(ACTIVE_ON_WINDOWS, '*')}"` : `'${argument.replaceAll("'", "'\\''")}'`;
}

function command(words: (string | false | undefined)[]): string {
  return words.flatMap((word) => (word ? quoted(word) : [])).join(' ');
}

/** A regular expression for a cleaned text. It matches whatever was masked, so the command works without the secret. */
function pattern(text: string): string {
  const literal = (piece: string): string =>
    (ON_WINDOWS ? piece.replace(ACTIVE_ON_WINDOWS, '\0') : piece)
      .replace(/[\\^$*+?()[\]{}|.]/g, '\\$&')
      .replace(/[\p{Cc}\u2028\u2029]/gu, '[^]');
  return text.split(MASK).map(literal).join('.*');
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
  return command([
    'npx',
    'playwright',
    'test',
    declaredHere ? `${filter}:${test.location.line}` : filter,
    configArgument && `--config=${clean(configArgument)}`,
    project && `--project=${clean(project)}`,
    (sharesLine || !declaredHere) && `--grep=/ ${titles}( @\\S+)*$/`,
  ]);
}

export function showTraceCommand(path: string, { clean, cwd }: Context): string {
  return command(['npx', 'playwright', 'show-trace', clean(portablePath(cwd, path)).replace(/^-/, './-')]);
}
