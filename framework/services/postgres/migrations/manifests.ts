/** Folders in which something other than the files' names says what runs, and in which order. */
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isDump, textOf } from '../sql/decode.js';
import { wholeText } from './annotations.js';
import { byCodePoint } from './order.js';
import { unclear } from './unclear.js';

interface Listed {
  files: string[];
  /** Whether the tool runs all of them on one connection. */
  oneSession: boolean;
  cwd?: string;
}

type Reader = (folder: string, files: string[]) => Promise<Listed | undefined>;

function existing(path: string, manifest: string): string {
  if (existsSync(path)) return path;
  throw unclear(manifest, `lists ${basename(path)}, which is not there`);
}

const drizzle: Reader = async (folder) => {
  const journal = join(folder, 'meta/_journal.json');
  if (!existsSync(journal)) return undefined;
  const text = await wholeText(journal);
  let tags: string[];
  try {
    tags = (JSON.parse(text) as { entries: { tag: string }[] }).entries.map(({ tag }) => tag);
  } catch {
    throw unclear(journal, 'is not a journal of Drizzle. It may hold a merge conflict');
  }
  return { files: tags.map((tag) => existing(join(folder, `${tag}.sql`), journal)), oneSession: true };
};

const prisma: Reader = async (folder, files) => {
  if (!existsSync(join(folder, 'migration_lock.toml'))) return undefined;
  const own = files.filter((file) => basename(file) === 'migration.sql' && dirname(dirname(file)) === folder);
  return { files: own.sort((a, b) => byCodePoint(dirname(a), dirname(b))), oneSession: true };
};

const sqitch: Reader = async (folder) => {
  const top = basename(folder) === 'deploy' ? dirname(folder) : folder;
  const plan = ['sqitch.plan', 'pgpm.plan'].map((name) => join(top, name)).find(existsSync);
  if (!plan) return undefined;
  const lines = (await wholeText(plan)).split('\n').flatMap((line) => /^\s*\+?\s*([^\s%#]\S*)/.exec(line)?.[1] ?? []);
  const files = lines.flatMap((name, index) => {
    if (name.startsWith('@')) return [];
    // A change that is reworked later is kept under the name of a tag in between.
    const again = lines.indexOf(name, index + 1);
    const tags = again < 0 ? [''] : lines.slice(index, again).filter((line) => line.startsWith('@'));
    const paths = tags.reverse().map((tag) => join(top, 'deploy', `${name}${tag}.sql`));
    if (!paths[0]) throw unclear(plan, `has ${name} twice, with no tag between`, 'Sqitch');
    return existing(paths.find(existsSync) ?? paths[0], plan);
  });
  return { files, oneSession: false, cwd: top };
};

const atlas: Reader = async (folder, files) => {
  if (!existsSync(join(folder, 'atlas.sum'))) return undefined;
  const own = files.filter((file) => dirname(file) === folder && !file.endsWith('.down.sql')).sort(byCodePoint);
  if (own.some((file) => /^[VR][\d._]*__/.test(basename(file)))) return undefined;
  let first = 0;
  for (const [index, file] of own.entries()) if (/^-- atlas:checkpoint\b/m.test(await wholeText(file))) first = index;
  return { files: own.slice(first), oneSession: false };
};

const graphile: Reader = async (folder, files) => {
  const numbered = files.filter((file) => /^\d/.test(basename(file)));
  const committed = numbered.filter((file) => dirname(file) === join(folder, 'committed')).sort(byCodePoint);
  if (!committed[0] || !(await wholeText(committed[0])).startsWith('--! Previous:')) return undefined;
  for (const file of files.filter((each) => !committed.includes(each))) {
    if (!/^\s*[^-\s]/m.test(await wholeText(file))) continue;
    throw unclear(file, 'is not a committed migration, so only some commands run it', 'graphile-migrate');
  }
  return { files: committed, oneSession: false };
};

/** Each of yoyo's files can name those that it depends on. */
const yoyo: Reader = async (folder, files) => {
  const own = files
    .filter((file) => dirname(file) === folder && !/\.(rollback|down)\.sql$/.test(file))
    .sort(byCodePoint);
  const needs = new Map<string, string[]>();
  for (const file of own) {
    const names = isDump(file) ? [] : [...(await firstComments(file)).matchAll(/^--\s*depends:(.*)/gm)];
    needs.set(
      file,
      names.flatMap(([, list = '']) => list.match(/\S+/g) ?? []).map((id) => join(folder, `${id}.sql`)),
    );
  }
  if (![...needs.values()].flat().some((need) => needs.has(need))) return undefined;
  const order = new Set<string>();
  const visit = (file: string, waiting: string[]): void => {
    if (waiting.includes(file)) throw unclear(file, 'depends on itself', 'yoyo');
    if (order.has(file)) return;
    for (const need of needs.get(file) ?? []) visit(existing(need, file), [...waiting, file]);
    order.add(file);
  };
  const isHook = (file: string): boolean => basename(file).startsWith('post-apply');
  for (const file of [...own.filter((each) => !isHook(each)), ...own.filter(isHook)]) visit(file, []);
  return { files: [...order], oneSession: false };
};

async function firstComments(path: string): Promise<string> {
  for await (const piece of textOf(path)) return /^(\s*--.*)*/.exec(piece)?.[0] ?? '';
  return '';
}

/** Each with the reason why the folder's other files do not run. */
export const BESIDE_CODE = new Map([
  [drizzle, 'Not in meta/_journal.json'],
  [prisma, 'Not a migration.sql of Prisma'],
  [sqitch, 'Not a deploy script of the plan'],
]);
export const WITHOUT_CODE = new Map([
  [atlas, "Before Atlas's last checkpoint, or not read by Atlas"],
  [graphile, 'Not committed, and without SQL'],
  [yoyo, 'Rollbacks and subfolders, which yoyo does not apply'],
]);
