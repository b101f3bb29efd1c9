/** Works out which files of a folder its migration tool would run, and in which order. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { isDump } from '../sql/decode.js';
import { readMigration, type Migration } from './annotations.js';
import { flywayOrder, isFlyway } from './flyway.js';
import { BESIDE_CODE, WITHOUT_CODE } from './manifests.js';
import { isSupabase, ofNamedLayout } from './named-layouts.js';
import { byCodePoint, byNumbers, compareVersions } from './order.js';
import { unclear, type Tool } from './unclear.js';
import { undoes } from './undo-files.js';

/** Lists of files. Those in one list share a connection, and so their settings. */
export type Plan = Migration[][];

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

export async function migrationPlanOf(folder: string, option: string): Promise<Plan> {
  const all = filesIn(folder);
  const files = all.filter((file) => /\.sql$/i.test(file));
  for (const read of [...BESIDE_CODE, ...WITHOUT_CODE]) {
    if (read === WITHOUT_CODE[0]) refuseCode(all, files);
    const listed = await read(folder, files);
    if (!listed?.files.length) continue;
    const migrations = (await readAll(listed.files, true)).map((migration) => ({ ...migration, cwd: listed.cwd }));
    return sessionsOf(migrations, listed.oneSession);
  }
  if (isFlyway(files)) {
    const plan: Plan = [];
    for (const session of await flywayOrder(files)) plan.push(await readAll(session, true));
    return plan;
  }
  const ways = files.filter((file) => !undoes(file, folder, files)).sort(byNumbers);
  if (!ways.length) throw new Error(`The folder of its ${option}, ${folder}, holds no .sql file.`);
  return byDialect(folder, await readAll(ofNamedLayout(folder, ways), isSupabase(folder)));
}

/** Numbered ways up in subfolders that the plan leaves out. Some teams have taught their tool to read them. */
export function leftOutBelow(folder: string, plan: Plan): string[] {
  const planned = plan.flat().map(({ path }) => path);
  if (planned.some((path) => dirname(path) !== folder)) return [];
  return filesIn(folder).filter((file) => dirname(file) !== folder && /^\d.*(?<!down)\.sql$/i.test(basename(file)));
}

async function readAll(files: string[], toolIsKnown: boolean): Promise<Migration[]> {
  const migrations: Migration[] = [];
  for (const file of files) migrations.push(await readMigration(file, toolIsKnown));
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

function byDialect(folder: string, migrations: Migration[]): Plan {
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
  return sessionsOf(own, true);
}
