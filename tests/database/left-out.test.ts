import { relative, sep } from 'node:path';
import { readFolder } from '../../framework/services/postgres/migrations/folder.js';
import { withResources } from '../resources/projects.js';
import { expect, test, type Files, type Project } from '../support/project.js';
import { FOLDERS } from './folders.js';

const empty = (...names: string[]): Files => Object.fromEntries(names.map((name) => [name, '']));

/** Each file that runs, with its numbered statements if only a part of it does, and each that is left out. */
async function read(project: Project, files: Files, option: 'migrations' | 'seeds') {
  project.write(Object.fromEntries(Object.entries(files).map(([name, text]) => [`db/${name}`, text])));
  const { plan, leftOut } = await readFolder(project.path('db'), option);
  const nameOf = (path: string) => relative(project.path('db'), path).replaceAll(sep, '/');
  return {
    runs: plan.flat().map(({ path, text }) => [nameOf(path), ...(text?.match(/select \d/g) ?? [])].join(' ')),
    leftOut: [...leftOut].map(([path, reason]) => `${reason}: ${nameOf(path)}`),
  };
}

const LEFT_OUT: Record<string, string[]> = {
  plain: [],
  dbmate: [
    'Not named or placed like the migrations that run: old/1_c.sql',
    'Not named or placed like the migrations that run: schema.sql',
  ],
  byHand: ['Down migrations: 1_a_rollback.sql', 'Down migrations: rollback/1_a.sql'],
  besideShortNumbers: ['Not named or placed like the migrations that run: wipe.sql'],
  drizzle: ['Not in meta/_journal.json: 0002_dropped.sql'],
  prisma: ['Not a migration.sql of Prisma: 2_a/notes.sql'],
  sqitch: ['Not a deploy script of the plan: revert/z.sql', 'Not a deploy script of the plan: verify/z.sql'],
  atlas: ["Before Atlas's last checkpoint, or not read by Atlas: 1_a.sql"],
  graphile: ['Not committed, and without SQL: current.sql'],
  yoyo: ['Rollbacks and subfolders, which yoyo does not apply: b.rollback.sql'],
  flyway: ['afterClean.sql', 'V1__a.sql', 'V2__b.sql'].map(
    (name) => `Undo files, versions up to the baseline, or callbacks that flyway migrate skips: ${name}`,
  ),
};

for (const [name, expected] of Object.entries(LEFT_OUT)) {
  test(`what the folder "${name}" leaves out has a reason`, async ({ project }) => {
    expect((await read(project, FOLDERS[name]![0], 'migrations')).leftOut).toEqual(expected);
  });
}

test('hidden migrations are left out, and named', async ({ project }) => {
  expect(await read(project, empty('1.sql', '.2.sql', '.old/3.sql'), 'migrations')).toEqual({
    runs: ['1.sql'],
    leftOut: ['Hidden: .2.sql', 'Hidden: .old/3.sql'],
  });
});

const SEEDS: Record<string, [Files, runs: string[], downs?: string[]]> = {
  'words for undoing in names': [
    empty('a_downgrade.sql', 'a_upgrade.sql', 'b.sql', 'b_reverse.sql', 'rollback/c.sql', 'undo.sql'),
    ['a_downgrade.sql', 'a_upgrade.sql', 'b_reverse.sql', 'b.sql', 'rollback/c.sql', 'undo.sql'],
  ],
  'the same number twice': [empty('1_undo_log.sql', '1_users.sql'), ['1_undo_log.sql', '1_users.sql']],
  'files beside up files': [
    empty('1_a.up.sql', '1_a.down.sql', 'more/2.sql', 'views.sql'),
    ['1_a.up.sql', 'more/2.sql', 'views.sql'],
    ['1_a.down.sql'],
  ],
  'files beside folders': [empty('1_a/up.sql', '1_a/z.sql', 'b.sql'), ['1_a/up.sql', '1_a/z.sql', 'b.sql']],
  'a lone down file': [empty('a.sql', 'tear-down.sql'), ['a.sql'], ['tear-down.sql']],
  "the tools' own names for undoing": [
    empty('1.do.sql', '1.undo.sql', 'a.sql', 'a.rollback.sql', 'U1__b.sql', 'V1__b.sql'),
    ['1.do.sql', 'a.sql', 'V1__b.sql'],
    ['1.undo.sql', 'a.rollback.sql', 'U1__b.sql'],
  ],
  "only Flyway's names": [empty('R__a.sql', 'V1__b.sql'), ['V1__b.sql', 'R__a.sql']],
  'data files and programs': [empty('1_a.json', '1_b.sql', '2_make.py'), ['1_b.sql']],
  'hidden files': [empty('.a.sql', '._b.sql', 'b.sql'), ['.a.sql', 'b.sql']],
  'headings in comments': [
    {
      'a.sql': '-- Upgrade\nselect 1;\n-- Downgrade\nupdate plans set a = 2;',
      'b.sql': '-- Up\nselect 1;\n-- Down\nselect 2;',
      'c.sql': 'select 1;\n-- Rollback\ndelete from a;',
    },
    ['a.sql', 'b.sql', 'c.sql'],
  ],
  "the tools' own annotations": [
    {
      '1.sql': '-- +goose Up\nselect 1;\n-- +goose Down\nselect 2;',
      'a.sql': '-- Up Migration\nselect 1;\n-- Down Migration\nselect 2;',
      'b.sql': '-- Up\nselect 1;\n-- Down\ndelete from a; select 2;',
      'c/d.sql': '',
    },
    ['1.sql select 1', 'a.sql select 1', 'b.sql select 1', 'c/d.sql'],
  ],
};

for (const [title, [files, runs, downs = []]] of Object.entries(SEEDS)) {
  test(`seeds with ${title}`, async ({ project }) => {
    const leftOut = downs.map((name) => `Down migrations: ${name}`);
    expect(await read(project, files, 'seeds')).toEqual({ runs, leftOut });
  });
}

const PROJECT = {
  ...withResources(
    `export const resources = defineResources({
      db: postgres({ migrations: ['m', 'm/listed.sql'], seeds: ['s', 'm/rows.sql'], cache: true }),
    });`,
    `for (const n of [1, 2]) test('passes ' + n, ({ db }) => db.query('select'));`,
  ),
  ...empty('m/1_a.up.sql', 'm/1_a.down.sql', 'm/2_b.up.sql', 'm/2_b.down.sql'),
  ...empty('m/views.sql', 'm/listed.sql', 'm/rows.sql', 's/a.sql', 's/down.sql'),
};
const NOTES = `The database "db" leaves out 3 .sql files of m.
  Down migrations: 1_a.down.sql, 2_b.down.sql
  Not named or placed like the migrations that run: views.sql
  To run a file, list it too: migrations: ['m', 'm/views.sql']
The database "db" leaves out 1 .sql file of s.
  Down migrations: down.sql
  To run a file, list it too: seeds: ['s', 's/FILE']
`;

function expectToldOnce(output: string) {
  expect(output).toContain(NOTES);
  expect(output.match(/leaves out/g)).toHaveLength(2);
}

test('a passing run names what is left out once, also from the cache', async ({ project }) => {
  project.write(PROJECT);
  for (const cache of ['the cache has no entry', 'used the cache']) {
    const { exitCode, output } = await project.run();
    expect(exitCode, output).toBe(0);
    expect(output).toContain(cache);
    expectToldOnce(output);
  }
});

test('up names what is left out once', async ({ project }) => {
  const up = project.write(PROJECT).startCli(['up']);
  await expect.poll(up.output, { timeout: 60_000 }).toContain('postgres://');
  expectToldOnce(up.output());
});
