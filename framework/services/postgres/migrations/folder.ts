/** Works out which files of a folder its migration tool would run, and in which order. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { isDump } from '../sql/decode.js';
import { hiddenSqlIn, leftOutOf } from '../sql/left-out.js';
import { readMigration, refuseSettings, type Words, type Migration } from './annotations.js';
import { flywayOrder, hasFlywayName, isFlyway } from './flyway.js';
import { BESIDE_CODE, WITHOUT_CODE } from './manifests.js';
import { isSupabase, ofNamedLayout, ofPop } from './named-layouts.js';
import { byCodePoint, byNumbers, compareVersions } from './order.js';
import { unclear, type Tool } from './unclear.js';
import { undoes, undoesSeed } from './undo-files.js';

/** Lists of files. Those in one list share a connection, and so their settings. */
type Plan = Migration[][];

export interface Folder {
  plan: Plan;
  /** Each `.sql` file that is not in the plan, with the reason. */
  leftOut: Map<string, string>;
}

const CODE =
  /(?<!\.d)\.([cm]?[jt]s|py|rb|go|java|kt|scala|groovy|php|exs|cs|rs|clj|edn|pl|sh|ps1|xml|ya?ml|json|cypher|fizz|p(g|l?pg)?sql|ddl|sql\.(gz|xz|zst|j2|tmpl|erb|postgres(ql)?))$/i;
const NAMED_AS_MIGRATION =
  /^(\d|[VRB][\d._]*__|m\d{6}|(Version|Migration)\d|[0-9a-f]{12}_)|change-?log.*\.(xml|ya?ml|json)$/i;
const DEFINES_MIGRATION = /\b(exports\.|function |const |def |async )(up|upgrade|seed)\b|\bdatabaseChangeLog\b/;
const TOOL_OF: Record<string, Tool> = {
  '.js': 'Knex',
  '.ts': 'Knex',
  '.cjs': 'Knex',
  '.mjs': 'Knex',
  '.rb': 'Rails',
  '.py': 'Django',
  '.go': 'goose',
  '.java': 'Flyway',
  '.xml': 'Liquibase',
};
/** These tools read no subfolder, and no file without a number. */
const ONLY_NUMBERED = ['dbmate', 'goose', 'tern', 'MyBatis', 'Play'];

function filesIn(folder: string): string[] {
  return readdirSync(folder).flatMap((name) => {
    if (name.startsWith('.') || name === 'node_modules' || name === '__pycache__') return [];
    const path = join(folder, name);
    return statSync(path).isDirectory() ? filesIn(path) : path;
  });
}

export async function readFolder(folder: string, option: 'migrations' | 'seeds'): Promise<Folder> {
  const all = filesIn(folder);
  const files = all.filter((file) => /\.sql$/i.test(file));
  const hidden = hiddenSqlIn(folder, files);
  const result = (plan: Plan, reason: string, downs: string[] = []): Folder => ({
    plan,
    leftOut: leftOutOf(plan.flat(), { files, hidden, downs }, reason),
  });
  const areSeeds = option === 'seeds';
  for (const [read, reason] of [...BESIDE_CODE, ...WITHOUT_CODE]) {
    if (read === [...WITHOUT_CODE.keys()][0] && !(areSeeds && files.length)) refuseCode(all, files);
    const listed = await read(folder, files);
    if (!listed?.files.length) continue;
    const migrations = (await readAll(listed.files, 'prose')).map((migration) => ({ ...migration, cwd: listed.cwd }));
    return result(sessionsOf(migrations, listed.oneSession), reason);
  }
  if (isFlyway(files) && (!areSeeds || files.every(hasFlywayName))) {
    const plan: Plan = [];
    for (const session of await flywayOrder(files)) plan.push(await readAll(session, 'prose'));
    return result(plan, 'Undo files, versions up to the baseline, or callbacks that flyway migrate skips');
  }
  const candidates = areSeeds ? [...files, ...hidden] : files;
  const downs = candidates.filter((file) => (areSeeds ? undoesSeed(file) : undoes(file, folder, files)));
  const ways = candidates.filter((file) => !downs.includes(file)).sort(byNumbers);
  if (!ways.length) throw new Error(`The folder of its ${option}, ${folder}, holds no .sql file.`);
  if (areSeeds) return result(await ofSeeds(folder, ways), 'Named for another server, or replaced for Postgres', downs);
  const migrations = await readAll(ofNamedLayout(folder, ways), isSupabase(folder) ? 'prose' : 'guessed');
  return result(await byDialect(folder, migrations), 'Not named or placed like the migrations that run', downs);
}

/** A tool's order holds only where each file has its number and its annotations. */
async function ofSeeds(folder: string, files: string[]): Promise<Plan> {
  const seeds = await readAll(ofPop(files).sort(byNumbers), 'only if explicit');
  const isNumbered = (path: string): boolean => dirname(path) === folder && /^\d/.test(basename(path));
  const areOfTool = seeds.every(({ path, dialect }) => dialect && isNumbered(path));
  return areOfTool ? byDialect(folder, seeds) : sessionsOf(seeds, false);
}

async function readAll(files: string[], words: Words): Promise<Migration[]> {
  const migrations: Migration[] = [];
  for (const file of files) migrations.push(await readMigration(file, words));
  return migrations;
}

/** A dump empties `search_path`, so the file after it gets a new connection. */
function sessionsOf(migrations: Migration[], oneSession: boolean): Plan {
  const plan: Plan = [[]];
  for (const migration of migrations) {
    plan.at(-1)?.push(migration);
    if (!oneSession || isDump(migration.path) || migration.text?.includes(`set_config('search_path', ''`))
      plan.push([]);
  }
  return plan;
}

function refuseCode(all: string[], sqlFiles: string[]): void {
  const names = new Set(sqlFiles.map((file) => basename(file)));
  const found = all.find((file) => {
    const name = basename(file);
    // db-migrate writes a program that only runs sqls/NAME-up.sql.
    if (!CODE.test(name) || names.has(name.replace(/\.js$/, '-up.sql').replace(/^(?!.*-up\.sql$).*/, ''))) return false;
    if (/snapshot\.json$/.test(name)) return false;
    if (NAMED_AS_MIGRATION.test(name) || /^up\.ya?ml$|sql/i.test(name.replace(/^(?!up\.).*?\./, ''))) return true;
    return !name.endsWith('.json') && DEFINES_MIGRATION.test(readFileSync(file, 'utf8'));
  });
  if (found)
    throw unclear(found, 'is a migration that is no .sql file, and would be left out', TOOL_OF[extname(found)]);
}

async function byDialect(folder: string, migrations: Migration[]): Promise<Plan> {
  const [dialect, other] = new Set(migrations.flatMap(({ dialect }) => dialect ?? []));
  const strict = [dialect, other].find((name) => ['dbmate', 'goose', 'sql-migrate'].includes(name ?? ''));
  if (strict && other) throw unclear(folder, `has files of both ${dialect} and ${other}`);
  const isPaired = migrations.every(({ path }) => /^[\d.]+([_-].*\.up|\.do(\..*)?)\.sql$/.test(basename(path)));
  if (!dialect || !(ONLY_NUMBERED.includes(dialect) || strict || dialect === 'node-pg-migrate')) {
    return sessionsOf(migrations, isPaired);
  }

  const numberOf = ({ path }: Migration): string => /^\d+/.exec(basename(path))?.[0] ?? '';
  const inTop = migrations.filter(({ path }) => dirname(path) === folder);
  if (!inTop.some((migration) => migration.dialect)) return sessionsOf(migrations, false);
  const below = migrations.find((migration) => !inTop.includes(migration));
  if (below && dialect === 'node-pg-migrate') {
    throw unclear(below.path, 'is in a subfolder, which node-pg-migrate would leave out and other tools would run');
  }
  const own = inTop.filter((migration) => !ONLY_NUMBERED.includes(dialect) || numberOf(migration));
  const odd =
    strict && (own.find((each) => !each.dialect) ?? inTop.find((each) => each.dialect && !own.includes(each)));
  if (odd)
    throw unclear(
      odd.path,
      `lacks the number or the annotations that ${strict} needs`,
      strict === 'goose' ? strict : undefined,
    );
  const byName = (a: Migration, b: Migration): number => byCodePoint(a.path, b.path);
  const byNumber = (a: Migration, b: Migration): number =>
    numberOf(a) && numberOf(b) ? compareVersions(numberOf(a), numberOf(b)) : numberOf(b).length - numberOf(a).length;
  own.sort((a, b) => (dialect === 'dbmate' ? 0 : byNumber(a, b)) || byName(a, b));
  const twin = own.find((each, index) => index && !byNumber(each, own[index - 1] as Migration));
  if (twin && dialect === 'goose') throw unclear(twin.path, 'has the same version as another file', dialect);
  // A file without a way down has no annotation, but the same tool fills it in.
  for (const { path, text } of own) if (!text && !isDump(path)) await refuseSettings(dialect, path);
  return sessionsOf(own, true);
}
