import { gzipSync } from 'node:zlib';
import { readFolder } from '../../framework/services/postgres/migrations/folder.js';
import { withResources } from '../resources/projects.js';
import { expect, type Files, type Project } from '../support/project.js';
import { FOLDERS, ran, UNCLEAR } from './folders.js';
import { test } from './own-postgres.js';

const START = 'create table ran (id serial, what text)';
const inFolder = (folder: string, files: Files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));

/** Gives each case a database, and tells what ran in it, or why it did not start. */
async function outcomes(project: Project, url: string, scripts: Record<string, string>) {
  const names = Object.keys(scripts);
  const definitions = names.map(
    (name) => `${name}: postgres({ shared: true, migrations: ['start.sql', ${scripts[name]}] })`,
  );
  const tests = names.map(
    (name) =>
      `test('${name}', async ({ ${name} }) => mark(JSON.stringify(['${name}', (await ${name}.query('select what from ran order by id')).rows.map(({ what }) => what)])));`,
  );
  const files = withResources(`export const resources = defineResources({ ${definitions} });`, tests.join('\n'));
  const { marks } = await project
    .write({ ...files, 'start.sql': START })
    .run([], { STAGES_POSTGRES: url, DATABASE_URL: 'my own' });
  const passed = Object.fromEntries(marks.flatMap((mark) => (mark.startsWith('["') ? [JSON.parse(mark)] : [])));
  return Object.fromEntries(names.map((name) => [name, passed[name] ?? project.test(name).errors[0]]));
}

function mapValues<T, U>(object: Record<string, T>, change: (value: T, name: string) => U) {
  return Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value, name)]));
}

test("each tool's folder runs as the tool would run it", async ({ project, server }) => {
  for (const [name, [files]] of Object.entries(FOLDERS)) project.write(inFolder(name, files));
  const found = await outcomes(
    project,
    server.url,
    mapValues(FOLDERS, (_, name) => `'${name}'`),
  );
  expect(found).toEqual(mapValues(FOLDERS, ([, expected]) => expected));
});

test('a folder whose meaning is unclear is refused, with the way to run the tool', async ({ project }) => {
  for (const [name, [files, cause]] of Object.entries(UNCLEAR)) {
    project.write(inFolder(name, files));
    const message = await readFolder(project.path(name), 'migrations').then(String, String);
    expect.soft(message, name).toContain(cause);
    expect.soft(message, name).toContain('migrations: { run: [');
  }
});

test('a failure tells that the migrations in a subfolder were left out', async ({ project, server }) => {
  project.write({ 'm/001-100/1_a.up.sql': 'create table a ()', 'm/101_b.up.sql': 'alter table a add b int' });
  const { archived } = await outcomes(project, server.url, { archived: `'m'` });
  expect(archived).toContain('Not named or placed like the migrations that run: 001-100/1_a.up.sql');
});

test("Supabase's folder runs by its names' characters, and only its numbered files", async ({ project }) => {
  const text = '-- Up\nselect 1;\n-- Down\nselect 2;';
  const names = ['20300101120000_a.sql', '20300102_b.sql', 'fix.sql', 'old/1_c.sql'];
  project.write(inFolder('supabase/migrations', Object.fromEntries(names.map((name) => [name, text]))));
  expect((await readFolder(project.path('supabase/migrations'), 'migrations')).plan.flat()).toEqual([
    { path: project.path('supabase/migrations/20300101120000_a.sql') },
    { path: project.path('supabase/migrations/20300102_b.sql') },
  ]);
});

const dbmate = `-- migrate:up\r\n${ran('Müller')}\r\n-- migrate:down\r\n${ran('never')}\r\n`;
const SCRIPTS: Record<string, [string | Buffer, string[] | RegExp]> = {
  oneTransaction: [
    `set local app.x = 'local'; lock table ran; create temp table t (n int) on commit drop; insert into t values (1);
    create table a (id int primary key); create table b (a int references a deferrable initially deferred);
    insert into b values (1); insert into a values (1); alter table b add c int; create index concurrently on a (id);
    insert into ran (what) values (current_setting('app.x'));`,
    ['local'],
  ],
  ownTransactions: [
    `${ran('before')} begin; ${ran('never')} rollback; begin; savepoint s; ${ran('never')} rollback to s; commit;
    savepoint t; ${ran('never')} rollback to savepoint t; ${ran('after')}`,
    ['before', 'after'],
  ],
  commitsItself: [
    `create procedure p() language plpgsql as $$ begin insert into ran (what) values (currval('ran_id_seq')); commit; end $$;
    call p(); do $$ begin insert into ran (what) values (currval('ran_id_seq')); commit; end $$; vacuum`,
    ['1', '2'],
  ],
  quoting: [
    String.raw`/* a /* nested; */ comment; */ insert into ran (what) values (E'a\';'), ('b\'), ($x$ $$; \c $x$), (('{c,d}'::text[])[2:2]::text);
    create function f(begin int) returns text begin atomic select case when true then 'e;' end; end;
    create rule r as on delete to ran do (select 1; select 2); insert into ran (what) select f(1) -- no semicolon`,
    ["a';", 'b\\', ' $$; \\c ', '{d}', 'e;'],
  ],
  psql: [
    String.raw`\set ON_ERROR_STOP on
    \set name 'O''Brien' \set table ran
    insert into :"table" (what) values (:'name'), (':name');
    \ir parts/part.sql
    \copy ran (what) from 'parts/rows.csv' with (format csv, header)
    select format('insert into ran (what) values (%L)', 'made') \gexec
    \if :{?missing}
      \connect nowhere
    \elif on
      ${ran('elif')}
    \else
      ${ran('never')}
    \endif
    \q
    ${ran('never')}`,
    ["O'Brien", ':name', 'part', 'a,b', 'made', 'elif'],
  ],
  utf16: [Buffer.from(`\uFEFF${dbmate}`, 'utf16le'), ['Müller']],
  bomAndCrlf: [`\uFEFF${dbmate}`, ['Müller']],
  copyWithCrlf: [`copy ran (what) from stdin;\r\na\r\n\\.\r\n${ran('b')}`, ['a', 'b']],
  declared: [Buffer.from(`SET client_encoding = 'WIN1252';\n${ran('M\xfcller \x80')}`, 'latin1'), ['Müller €']],
  declaredLocally: [Buffer.from(`select; set local client_encoding to latin1;\n${ran('\xfc')}`, 'latin1'), ['ü']],
  twoEncodings: [
    Buffer.from(`set names 'latin1';\n${ran('\xfc')}\nset names 'utf8';\n${ran('a')}\n${ran('\xc3\xbc')}`, 'latin1'),
    /twoEncodings\.sql:5: the file changes its encoding from iso-8859-1 to utf-8/,
  ],
  twoEncodingsInData: [
    Buffer.from(`set names 'latin1';\nreset client_encoding;\ncopy ran (what) from stdin;\n\xc3\xbc\n\\.\n`, 'latin1'),
    /twoEncodingsInData\.sql:3: the file changes its encoding/,
  ],
  badBytes: [String.raw`\set a '\xfc'`, /badBytes\.sql:1: the bytes \\xfc are not valid UTF-8/],
  undeclared: [Buffer.from(`select;\n${ran('M\xfcller')}`, 'latin1'), /undeclared\.sql:2: the text is not valid UTF-8/],
  packed: [gzipSync('select'), /packed\.sql is compressed/],
  unknown: [`${ran('a')}\n\n\\! rm -r x`, /unknown\.sql:3: the psql command \\! is unknown/],
  laterInsert: [
    `${ran('📚')}\n${ran('b')}\ninsert into ran (id) select 1 / 0;\n${ran('c')}`,
    /laterInsert\.sql:3: division by zero/,
  ],
  laterTypo: [`${ran('📚')}\ninsert into ran\n  valeus (1);\n${ran('c')}`, /laterTypo\.sql:3: syntax error/],
  badRow: ['select;\ncopy ran (id) from stdin;\n1\nx\n\\.\n', /badRow\.sql:4: invalid input syntax for type integer/],
  cutOff: [
    '--\n-- PostgreSQL database dump\n--\ncopy ran (id) from stdin;\n1\n',
    /cutOff\.sql:4: .* the dump is incomplete/,
  ],
  wholeServer: [
    '--\n-- PostgreSQL database cluster dump\n--\nDROP DATABASE shop;\n',
    /wholeServer\.sql:4: the dump is of more than one database/,
  ],
  openComment: [`/* a\n${ran('a')}`, /openComment\.sql:2: unterminated \/\* comment/],
  uncommitted: [`begin; ${ran('a')}`, /uncommitted\.sql begins a transaction and does not commit it/],
};

test('a file runs as psql runs it, and each mistake is named with its line', async ({ project, server }) => {
  for (const [name, [content]] of Object.entries(SCRIPTS)) project.write({ [`${name}.sql`]: content });
  project.write({ 'parts/part.sql': ran('part'), 'parts/rows.csv': '\uFEFFwhat\n"a,b"\n' });
  expect(
    await outcomes(
      project,
      server.url,
      mapValues(SCRIPTS, (_, name) => `'${name}.sql'`),
    ),
  ).toEqual(
    mapValues(SCRIPTS, ([, expected]) => (expected instanceof RegExp ? expect.stringMatching(expected) : expected)),
  );
});

test('commands and functions get the template, and what they say is the log', async ({ project, server }) => {
  project.write({
    'app/tool.mjs': `import pg from 'pg';
      const client = new pg.Client(process.env.DATABASE_URL);
      await client.connect();
      await client.query('insert into ran (what) values ($1)', [process.env.WORD + process.argv[2]]);
      await client.end();`,
  });
  const found = await outcomes(project, server.url, {
    command: `{ run: ['node', 'tool.mjs', '; $HOME'], cwd: 'app', env: ({ user }) => ({ WORD: user }) }`,
    tools: `({ query, signal, tempDir }) => query('insert into ran (what) values ($1)', [signal.aborted + ' ' + typeof tempDir()])`,
    failing: `{ run: ['node', '-e', 'console.error("column is" + " missing"); process.exit(3)'] }`,
    throwing: `({ log }) => { log('half' + 'way'); throw new Error('No.'); }`,
  });
  expect(found).toEqual({
    command: ['postgres; $HOME'],
    tools: ['false string'],
    failing: expect.stringMatching(/Its migrations command failed: node exited with code 3[^]*column is missing/),
    throwing: expect.stringMatching(/Its migrations function threw: No\.[^]*halfway/),
  });
});
