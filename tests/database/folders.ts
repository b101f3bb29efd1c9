import type { Files } from '../support/project.js';

/** A statement that notes that it ran. */
export const ran = (what: string) => `insert into public.ran (what) values ('${what}');`;
const NEVER = ran('never');
const named = (...names: string[]): Files => Object.fromEntries(names.map((name) => [name, ran(name)]));
const DUMP = '--\n-- PostgreSQL database dump\n--\n';
const TERN = '---- create above / drop below ----';
const committed = (text: string): Files => ({ 'committed/000001.sql': `--! Previous: -\n--! Hash: sha1:0\n\n${text}` });
const both = (up: string, down: string, ...names: string[]): Files =>
  Object.fromEntries(names.map((name) => [name, `${up}\n${ran(name)}\n${down}\n${NEVER}\n`]));

/** Folders as each tool lays them out, and what the tool runs of them. */
export const FOLDERS: Record<string, [Files, string[]]> = {
  plain: [
    {
      ...named('2_a.sql', '10_b.sql', '11_add_undo.sql', 'sub/1.sql'),
      '._2_a.sql': '\0',
      'README.md': '',
      'index.ts': 'export {}',
    },
    ['2_a.sql', '10_b.sql', '11_add_undo.sql', 'sub/1.sql'],
  ],
  dbmate: [
    {
      ...both('-- migrate:up', '-- migrate:down', '2_a.sql', '10_b.sql', 'old/1_c.sql'),
      '3_c.sql': `-- migrate:up transaction:false\n${ran('one')}\n-- migrate:down\n${NEVER}\n-- migrate:up\n${ran('two')}\n-- migrate:down\n`,
      'schema.sql': NEVER,
    },
    ['10_b.sql', '2_a.sql', 'one', 'two'],
  ],
  goose: [
    {
      ...both('-- +goose up', '-- +goose DOWN', '00010_b.sql', '2_a.sql'),
      '11_c.sql': `-- +goose Up\n-- +goose StatementBegin\nselect 1\n-- +goose StatementEnd\n-- +goose ENVSUB ON\n${ran('${NOT_SET:-default}')}`,
      'embed.go': 'package migrations',
    },
    ['2_a.sql', '00010_b.sql', 'default'],
  ],
  sqlMigrate: [
    both('-- +migrate Up', '-- +migrate Down', 'a.sql', '10_b.sql', '2_a.sql'),
    ['2_a.sql', '10_b.sql', 'a.sql'],
  ],
  nodePgMigrate: [
    {
      ...both('-- Up Migration', '-- Down Migration', '2_a.sql'),
      '10_b.sql': `-- Down Migration\n${NEVER}\n-- Up Migration\n${ran('b')}`,
    },
    ['2_a.sql', 'b'],
  ],
  tern: [
    { ...both('', '---- create above / drop below ----', '001_a.sql'), ...named('002_b.sql', 'shared/v.sql') },
    ['001_a.sql', '002_b.sql'],
  ],
  myBatis: [{ ...both('-- // First', '-- //@UNDO', '001_a.sql'), 'bootstrap.sql': NEVER }, ['001_a.sql']],
  play: [{ '1.sql': `# Users\n\n# --- !Ups\n${ran('a;;b')}\n# --- !Downs\n${NEVER}` }, ['a;b']],
  upAndDown: [both('-- ==== UP ====', '-- ==== DOWN ====', '1-a.sql'), ['1-a.sql']],
  liquibase: [
    {
      'a.sql': `--liquibase formatted sql\n--changeset a:1\n${ran('1').slice(0, -1)}\n--rollback ${NEVER}\n--changeset a:2\n${ran('2')}`,
    },
    ['1', '2'],
  ],
  golangMigrate: [named('2_a.up.sql', '2_a.down.sql', '10_b.up.sql', '10_b.down.sql'), ['2_a.up.sql', '10_b.up.sql']],
  diesel: [named('2030-01-01_a/up.sql', '2030-01-01_a/down.sql'), ['2030-01-01_a/up.sql']],
  postgrator: [named('2.do.a.sql', '2.undo.a.sql', '10.do.sql', '10.undo.sql'), ['2.do.a.sql', '10.do.sql']],
  dbMigrate: [{ ...named('sqls/1-a-up.sql', 'sqls/1-a-down.sql'), '1-a.js': 'exports.up = 1' }, ['sqls/1-a-up.sql']],
  byHand: [named('1_a.sql', '1_a_rollback.sql', 'rollback/1_a.sql'), ['1_a.sql']],
  yoyo: [
    {
      ...named('b.sql', 'b.rollback.sql', 'c.sql', 'post-apply.sql', 'z.sql'),
      'a.sql': `-- depends: b\n${ran('a.sql')}`,
    },
    ['b.sql', 'a.sql', 'c.sql', 'z.sql', 'post-apply.sql'],
  ],
  prisma: [
    { ...named('2_a/migration.sql', '10_b/migration.sql', '2_a/notes.sql'), 'migration_lock.toml': '' },
    ['10_b/migration.sql', '2_a/migration.sql'],
  ],
  drizzle: [
    {
      ...named('0001_a.sql', '0002_dropped.sql'),
      '0001_b.sql': `${ran('one')}--> statement-breakpoint\nselect 1\n--> statement-breakpoint\n${ran('two')}`,
      'meta/_journal.json': JSON.stringify({
        entries: [
          { tag: '0001_b', when: 1 },
          { tag: '0001_a', when: 2 },
        ],
      }),
      'meta/0001_snapshot.json': '{}',
    },
    ['one', 'two', '0001_a.sql'],
  ],
  sqitch: [
    {
      ...named('deploy/z.sql', 'deploy/a.sql', 'deploy/z@v1.sql', 'revert/z.sql', 'verify/z.sql'),
      'sqitch.plan': ['%project=p', '', 'z', 'a [z]', '@v1', 'z [z@v1]']
        .map((line, n) => (n < 2 ? line : `${line} 2030-01-01T00:00:0${n}Z Ann <ann@shop.test>`))
        .join('\n'),
    },
    ['deploy/z@v1.sql', 'deploy/a.sql', 'deploy/z.sql'],
  ],
  atlas: [
    { ...named('1_a.sql', '3_c.sql'), '2_b.sql': `-- atlas:checkpoint\n\n${ran('b')}`, 'atlas.sum': '' },
    ['b', '3_c.sql'],
  ],
  graphile: [
    { 'committed/000001.sql': `--! Previous: -\n${ran('1')}`, 'current.sql': '-- Enter migration here\n' },
    ['1'],
  ],
  flyway: [
    named(
      'V1__a.sql',
      'V2__b.sql',
      'B2__all.sql',
      'a/V2.10__d.sql',
      'z/V2.9__c.sql',
      'R__b.sql',
      'R__Z.sql',
      'afterMigrate.sql',
      'beforeMigrate__x.sql',
      'afterClean.sql',
    ),
    [
      'beforeMigrate__x.sql',
      'B2__all.sql',
      'z/V2.9__c.sql',
      'a/V2.10__d.sql',
      'R__Z.sql',
      'R__b.sql',
      'afterMigrate.sql',
    ],
  ],
  proseInUpFile: [
    { '1_a.up.sql': `-- Rollback: by hand. The\n-- down migration is blocked.\n${ran('a')}`, '1_a.down.sql': NEVER },
    ['a'],
  ],
  proseInFlyway: [{ 'V1__a.sql': `${ran('a')}\n-- Down migration: see U1\n${ran('b')}` }, ['a', 'b']],
  proseInHeader: [{ '1_a.sql': `-- Down migration is not offered.\n${ran('a')}` }, ['a']],
  proseInGoose: [
    both('-- +goose Up\n-- Up migration', '-- +goose Down\n-- Down migration is lossy', '1_a.sql'),
    ['1_a.sql'],
  ],
  commentedOut: [
    {
      '1_a.sql': `${ran('a')}\n/*\n-- Rollback\ndrop table ran;\n*/`,
      '2_b.sql': `-- Up Migration\n${ran('b')}\n/*\n-- Down Migration\ndrop table ran;\n*/\n${ran('c')}`,
    },
    ['a', 'b', 'c'],
  ],
  inFunctionBody: [
    {
      '1_a.sql': `do $$ begin\n  ${ran('a')}\n  -- rollback\n  delete from ran where false;\nend $$;`,
      '2_b.sql': `-- Up\n-- It's first.\ndo $x$ begin\n  -- down\n  ${ran('b')}\nend $x$; select E'\\'';\n-- Down\n${NEVER}`,
    },
    ['a', 'b'],
  ],
  indentedUndo: [both('  -- //', ' \t-- //@UNDO', '1_a.sql'), ['1_a.sql']],
  indentedWords: [both('  -- Up', '  -- Down', '1_a.sql'), ['1_a.sql']],
  indentedTern: [both('', '  ---- create above / drop below ----', '1_a.sql'), ['1_a.sql']],
  besideUpFiles: [named('1_a.up.sql', '1_a.down.sql', 'drop_all.sql', 'old/1_a.up.sql'), ['1_a.up.sql']],
  dieselOldAndNew: [
    named('20170301120000_a/up.sql', '2018-01-01-120000_b/up.sql', '2018-01-01-120000_b/by_hand.sql'),
    ['20170301120000_a/up.sql', '2018-01-01-120000_b/up.sql'],
  ],
  undoFirst: [named('1_a.sql', 'rollback_1_a.sql', '2_up_b.sql', '2_down_b.sql'), ['1_a.sql', '2_up_b.sql']],
  pop: [
    named(
      '10_a.up.sql',
      '10_a.mysql.up.sql',
      '11_b.up.sql',
      '11_b.postgres.up.sql',
      '11_b.postgres.down.sql',
      '11_b.sqlite3.up.sql',
      '12_c.cockroach.up.sql',
      '12_c.postgres.autocommit.up.sql',
    ),
    ['10_a.up.sql', '11_b.postgres.up.sql', '12_c.postgres.autocommit.up.sql'],
  ],
  popLongVersions: [
    named('20300101000000000001_a.postgres.up.sql', '20300102000000_b.up.sql'),
    ['20300101000000000001_a.postgres.up.sql', '20300102000000_b.up.sql'],
  ],
  pgpm: [
    { ...named('deploy/z.sql', 'deploy/a.sql', 'verify/z.sql', 'sql/all.sql'), 'pgpm.plan': '%project=p\nz\na [z]' },
    ['deploy/z.sql', 'deploy/a.sql'],
  ],
  backward: [
    named('1.forward.sql', '1.backward.sql', '2_b.sql', '2_b_reverse.sql', '3_reverse_charge.sql'),
    ['1.forward.sql', '2_b.sql', '3_reverse_charge.sql'],
  ],
  wordInBrackets: [both('-- UP', '-- DOWN (rollback)', '1_a.sql'), ['1_a.sql']],
  besideDiesel: [
    named('2030-01-01-120000_a/up.sql', 'wipe.sql', '1_fix.sql', 'old/2029-01-01-120000_a/up.sql'),
    ['2030-01-01-120000_a/up.sql'],
  ],
  besideHasura: [named('1900000000000_a/up.sql', 'scripts/wipe.sql', '1_fix.sql'), ['1900000000000_a/up.sql']],
  besideShortNumbers: [named('1_a/up.sql', 'wipe.sql'), ['1_a/up.sql']],
  foldersAndFiles: [named('1_a/up.sql', '2_b.sql', '3_c/up.sql'), ['1_a/up.sql', '2_b.sql', '3_c/up.sql']],
  dumpInTern: [both(DUMP, TERN, '1_a.sql'), ['1_a.sql']],
  dumpInGoose: [both(`${DUMP}-- +goose Up`, '-- +goose Down', '1_a.sql'), ['1_a.sql']],
  dumpInMyBatis: [both(DUMP, '-- //@UNDO', '1_a.sql'), ['1_a.sql']],
  dumpInWords: [both(`${DUMP}-- Up Migration`, '-- Down Migration', '1_a.sql'), ['1_a.sql']],
  markersInDump: [
    {
      '1_a.sql': `${DUMP}copy ran (what) from stdin;\n${TERN}\n\\.\n${ran('\n-- +goose Down')}\n${ran('b')}\n${TERN}\n${NEVER}`,
      '2_b.sql': `${DUMP}do $$ begin\n-- migrate:down\n${ran('c')}\nend $$;`,
    },
    [TERN, '\n-- +goose Down', 'b', 'c'],
  ],
  noPlaceholders: [
    committed(`-- For :DATABASE_OWNER\n${ran('HH24:MI:SS')} /* :APP_ROLE */ select 1::TEXT; -- :APP_ROLE`),
    ['HH24:MI:SS'],
  ],
  oneSession: [
    {
      '1_a.sql': `-- migrate:up\nset app.x = 'kept';\n-- migrate:down`,
      '2_b.sql': `-- migrate:up\ninsert into ran (what) values (current_setting('app.x'));\n-- migrate:down`,
    },
    ['kept'],
  ],
};

export const UNCLEAR: Record<string, [Files, string]> = {
  rails: [{ '1_a.rb': '', '2_b.sql': '' }, '1_a.rb is a migration that is no .sql file'],
  unnumbered: [
    { 'users.ts': 'export async function up() {}', 'b.sql': '' },
    'users.ts is a migration that is no .sql file',
  ],
  changelog: [{ 'db.changelog-master.yaml': '', 'a.sql': '' }, 'db.changelog-master.yaml is a migration that is no'],
  packed: [{ 'data.sql.gz': '', 'a.sql': '' }, 'data.sql.gz is a migration that is no'],
  fizz: [{ '1_a.up.fizz': '', '2_b.up.sql': '' }, '1_a.up.fizz is a migration that is no'],
  forOneServer: [{ '1_a.sql': '', '2_b.sql.postgres': '' }, '2_b.sql.postgres is a migration that is no'],
  downInBanner: [
    { '1_a.sql': 'create table a ();\n-- =====\n-- Rollback script\n-- =====\ndrop table a;' },
    '1_a.sql:3 seems to begin a way down',
  ],
  twoTools: [{ '1_a.sql': '-- migrate:up', '2_b.sql': '-- +goose Up' }, 'has files of both dbmate and goose'],
  unmarked: [
    { '1_a.sql': '-- migrate:up', '2_b.sql': 'select;' },
    '2_b.sql lacks the number or the annotations that dbmate needs',
  ],
  sqlBefore: [{ '1_a.sql': 'select;\n-- +goose Up' }, '1_a.sql:1 has SQL before the comment'],
  indented: [
    { '1_a.sql': '-- +goose Up\nselect;\n  -- +goose Down' },
    '1_a.sql:3 has an annotation that does not start its line',
  ],
  loneDown: [{ '1_a.sql': 'create table a ();\n-- Rollback\ndrop table a;' }, '1_a.sql:2 seems to begin a way down'],
  drillDown: [named('1_a.sql', '2_drill_down.sql'), '2_drill_down.sql is named as a way down'],
  loneDownMigration: [
    { '1_a.sql': 'select;\n-- Down migration is manual\nselect;' },
    '1_a.sql:2 seems to begin a way down',
  ],
  emptyWayUp: [
    { '1_a.sql': '-- Up migration: adds a\n-- Down migration: none\ncreate table a ();' },
    '1_a.sql:2 has all its SQL below',
  ],
  subfolder: [
    { ...both('-- Up Migration', '-- Down Migration', '1_a.sql'), 'views/1_b.sql': '' },
    '1_b.sql is in a subfolder',
  ],
  sameDay: [named('20300101_undo_log.sql', '20300101_users.sql'), '20300101_undo_log.sql may undo 20300101_users.sql'],
  otherName: [named('1_init.sql', '1_rollback.sql'), '1_rollback.sql may undo 1_init.sql'],
  placeholder: [{ 'V1__a.sql': '\ngrant all on a to ${user};' }, 'V1__a.sql:2 has "${user}"'],
  placeholderInString: [committed(ran('to_:DATABASE_OWNER')), '000001.sql:4 has ":DATABASE_OWNER"'],
  ownPlaceholder: [committed(`do $$ begin\n${ran('-- :APP_URL/a')} end $$;`), '000001.sql:5 has ":APP_URL"'],
  onlyCommitted: [
    { '000001.sql': '--! Previous: -\ngrant all on a to :DATABASE_VISITOR;' },
    ':2 has ":DATABASE_VISITOR"',
  ],
  besideCommitted: [{ ...committed(''), ...named('committed/wipe.sql') }, 'wipe.sql is not a committed migration'],
  templateWithoutDown: [{ ...both('', TERN, '1_a.sql'), '2_b.sql': ran('{{.owner}}') }, '2_b.sql:1 has "{{."'],
  variableWithoutDown: [
    { ...both('', '-- //@UNDO', '1_a.sql'), '2_b.sql': ran('${owner}') },
    '2_b.sql:1 has "${owner}"',
  ],
  downInDump: [
    { '1_a.sql': `${DUMP}create table a ();\n-- Rollback\ndrop table a;` },
    '1_a.sql:5 seems to begin a way down',
  ],
  sameVersion: [named('V1__a.sql', 'V1.0__b.sql'), 'has the same version as'],
  misnamed: [named('V1__a.sql', 'V2_b.sql'), "V2_b.sql is not named as Flyway's files"],
  refinery: [named('V1__a.sql', 'U2__b.sql'), 'U2__b.sql is named as an undo file'],
  context: [
    { 'a.sql': '--liquibase formatted sql\n--changeset a:1 context:prod\nselect;' },
    'a.sql:2 has "--changeset a:1 context:"',
  ],
  unlisted: [
    { 'meta/_journal.json': '{ "entries": [{ "tag": "0_a" }] }', '1_b.sql': '' },
    'lists 0_a.sql, which is not there',
  ],
};
