/** Flyway's names: V for versions, B for baselines, R for repeatables, U for undoing, and callbacks. */
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { hasDumpHeader } from '../sql/decode.js';
import { refuseAt, wholeText } from './annotations.js';
import { byCodePoint, compareVersions } from './order.js';
import { unclear } from './unclear.js';

const VERSIONED = /^([VBU])(\d+(?:[._]\d+)*)(?:__.*)?\.sql$/;
const REPEATABLE = /^R__(.*)\.sql$/;
const CALLBACK = /^((?:before|after)[A-Z][A-Za-z]*|createSchema)(?:__(.*))?\.sql$/;
const RUN_HERE = /^(before|after)(Each)?Migrate$|^(beforeRepeatables|afterVersioned|afterMigrateApplied)$/;
const OF_OTHER_COMMANDS = /Error$|Clean|Undo|Info|Repair|Baseline/;

export function isFlyway(files: string[]): boolean {
  return files.some((file) => /^(V\d+([._]\d+)*|R)__/.test(basename(file)));
}

export function hasFlywayName(file: string): boolean {
  return [VERSIONED, REPEATABLE, CALLBACK].some((name) => name.test(basename(file)));
}

function versionOf(file: string): string {
  return VERSIONED.exec(basename(file))?.[2] ?? '';
}

function byVersion(a: string, b: string): number {
  return compareVersions(versionOf(a), versionOf(b));
}

function byDescription(a: string, b: string): number {
  const described = (file: string): string => (/__(.*)\.sql$/.exec(basename(file))?.[1] ?? '').replaceAll('_', ' ');
  return byCodePoint(described(a), described(b));
}

/** The files that `flyway migrate` runs on an empty database. Those in one list share a connection. */
export async function flywayOrder(files: string[]): Promise<string[][]> {
  const ofKind = (kind: string): string[] =>
    files.filter((file) => VERSIONED.exec(basename(file))?.[1] === kind).sort(byVersion);
  const on = (...events: string[]): string[] =>
    events.flatMap((event) => files.filter((file) => CALLBACK.exec(basename(file))?.[1] === event).sort(byDescription));

  const versions = ofKind('V');
  for (const file of files) checkName(file);
  for (const [index, file] of versions.entries()) {
    const next = versions[index + 1];
    if (next && !byVersion(file, next)) throw unclear(file, `has the same version as ${basename(next)}`, 'Flyway');
  }
  // refinery has the same names, but its U files are migrations that do run.
  const orphan = ofKind('U').find((undo) => versions.every((file) => byVersion(file, undo)));
  if (orphan) throw unclear(orphan, 'is named as an undo file, but no V file has its version', 'Flyway');

  const baseline = ofKind('B').at(-1);
  const pending = baseline ? [baseline, ...versions.filter((file) => byVersion(file, baseline) > 0)] : versions;
  const repeatables = files.filter((file) => REPEATABLE.test(basename(file))).sort(byDescription);
  const wrapped = (file: string): string[] => [...on('beforeEachMigrate'), file, ...on('afterEachMigrate')];
  const order = [
    on('beforeMigrate'),
    ...pending.map(wrapped),
    on('afterVersioned', 'beforeRepeatables'),
    ...repeatables.map(wrapped),
    on('afterMigrateApplied', 'afterMigrate'),
  ];
  for (const file of new Set(order.flat())) {
    if (!hasDumpHeader(file))
      refuseAt(/\$\{[\w.:-]+\}/, (await wholeText(file)).replace(/^[ \t]*--.*/gm, ''), file, 'Flyway');
    const settings = `${file}.conf`;
    if (existsSync(settings))
      refuseAt(/^\s*(shouldExecute|encoding)\b/m, readFileSync(settings, 'utf8'), settings, 'Flyway');
  }
  return order;
}

function checkName(file: string): void {
  const name = basename(file);
  const event = CALLBACK.exec(name)?.[1];
  if (event ? RUN_HERE.test(event) || OF_OTHER_COMMANDS.test(event) : VERSIONED.test(name) || REPEATABLE.test(name))
    return;
  throw unclear(
    file,
    event ? 'is a callback that only Flyway can run' : `is not named as Flyway's files beside it are`,
    'Flyway',
  );
}
