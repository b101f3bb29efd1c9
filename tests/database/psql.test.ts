/** Each script has its expected rows, and psql itself must give the same ones. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import pg from 'pg';
import { runFile } from '../../framework/services/postgres/sql/run-file.js';
import { expect, test } from '../support/project.js';
import { POSTGRES_BIN, startPostgresFrom } from './debian.js';
import { ran } from './folders.js';
import { sql, urlWith } from './own-postgres.js';

test.skip(!POSTGRES_BIN, "It needs Debian's package postgresql.");
test.describe.configure({ mode: 'default' });

const { raw } = String;
const latin1 = (text: string) => Buffer.from(text, 'latin1');
const valueOf = (argument: string) => `\\set a ${argument}\ninsert into ran (what) values (:'a');`;

const SCRIPTS: Record<string, [string | Buffer, string[]]> = {
  'a column named namespace': [`${ran('a')} update ran\nSET namespace = 'b'; ${ran('ü')}`, ['a', 'ü']],
  'a column named client_encoding': [`update ran\nset client_encoding = 'LATIN1'; ${ran('ü')}`, ['ü']],
  'a setting that begins with names': [
    `set namespace.a = 'b'; set names.a to 'c';
    insert into ran (what) values (current_setting('namespace.a') || current_setting('names.a'));`,
    ['bc'],
  ],
  "a function's own encoding": [
    `create function f() returns int language sql\nset client_encoding = 'LATIN1' as 'select 1'; ${ran('ü')}`,
    ['ü'],
  ],
  'the words in a comment': [`/*\nSET NAMES 'LATIN1';\n*/ ${ran('ü')}`, ['ü']],
  'the words in a string': [ran('\nset names latin1;\nü'), ['\nset names latin1;\nü']],
  'the words in data': [`copy ran (what) from stdin;\nset names latin1;\nü\n\\.\n`, ['set names latin1;', 'ü']],
  'an encoding that is set afterwards': [`${ran('ü')}\nset names 'LATIN1';`, ['ü']],
  'the default encoding': [`set client_encoding to default; set names default; ${ran('ü')}`, ['ü']],
  'an encoding in mid-line': [latin1(`select; SET SESSION client_encoding='LATIN1'; ${ran('ü')}`), ['ü']],
  'an encoding by a function': [latin1(`select set_config('client_encoding', 'LATIN1', false);\n${ran('ü')}`), ['ü']],
  'an encoding by a command': [latin1(`  \\encoding LATIN1\n${ran('ü')}`), ['ü']],
  'hexadecimal escapes': [valueOf(raw`'\x41\x4a4\x9\xg\X41'`), ['AJ4\txgX41']],
  'octal escapes': [valueOf(raw`'\101\1011\60\11\8\501'`), ['AA10\t8A']],
  'bytes of one character': [valueOf(raw`'\xc3\xbc\342\202\254'`), ['ü€']],
  "bytes in the file's encoding": [`\\encoding WIN1252\n${valueOf(raw`'\xfc\200'`)}`, ['ü€']],
  'a zero byte': [valueOf(raw`'a\0b' c`), ['ac']],
  'other escapes': [valueOf(raw`'\n\t\b\r\f\v\\x41\'''\u0041'`), ["\n\t\b\r\fv\\x41''u0041"]],
  'double quotes': [valueOf(raw`"\x41 it's" '\x41'`), [raw`"\x41 it's"A`]],
  'a space that does not divide': [valueOf('a\u00a0b c'), ['a\u00a0bc']],
  'a quote that is never closed': [valueOf(raw`a it's \x41`), ['a']],
  'a name beyond ASCII': [`\\set größe 5\n${valueOf(':größe')} insert into ran (what) values (:größe);`, ['5', '5']],
  'a backslash in a copy': [`\\copy ran (what) from stdin csv escape '\\'\n"a\\"b"\n\\.\n`, ['a"b']],
  'a semicolon after a file': ['\\ir part.sql;', ['part']],
};

let server: Awaited<ReturnType<typeof startPostgresFrom>>;
test.beforeAll(async () => {
  server = await startPostgresFrom();
  await sql(server.url, `create database scripts template template0 encoding 'UTF8'`);
});
test.afterAll(() => server?.stop());

for (const [title, [content, expected]] of Object.entries(SCRIPTS)) {
  test(`${title} is read as by psql`, async ({ project }) => {
    const url = urlWith(server.url, { pathname: 'scripts' });
    const path = project.write({ 'a.sql': content, 'part.sql': ran('part') }).path('a.sql');
    async function rowsAfter(run: () => unknown) {
      await sql(url, 'drop schema public cascade; create schema public');
      await sql(url, 'create table ran (id serial, what text, namespace text, client_encoding text)');
      await run();
      return (await sql(url, 'select what from ran order by id')).flat();
    }
    const psql = await rowsAfter(() => {
      const args = ['-Xq', '-v', 'ON_ERROR_STOP=1', '-f', path, `${url}?client_encoding=UTF8`];
      const { status, stderr } = spawnSync(join(POSTGRES_BIN!, 'psql'), args, { encoding: 'utf8' });
      expect(status, stderr).toBe(0);
    });
    const ours = await rowsAfter(async () => {
      const client = new pg.Client(url);
      await client.connect();
      const ignore = () => undefined;
      const quiet = { log: ignore, onInclude: ignore, onRoleStatement: ignore, signal: new AbortController().signal };
      const session = { client, database: 'scripts', oldRoles: new Set(''), madeDatabases: new Set(''), ...quiet };
      await runFile({ path }, session).finally(() => client.end());
    });
    expect({ psql, ours }).toEqual({ psql: expected, ours: expected });
  });
}
