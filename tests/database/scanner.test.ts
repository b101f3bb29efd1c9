import fc from 'fast-check';
import { loadModule, parseSync } from 'libpg-query';
import { LineReader } from '../../framework/services/postgres/sql/line-reader.js';
import { Scanner } from '../../framework/services/postgres/sql/scanner.js';
import { expect, test } from '../support/project.js';

const noise = fc
  .array(
    fc.constantFrom(
      ';',
      "'",
      '"',
      '$$',
      '$a$',
      '\\',
      '--',
      '/*',
      '*/',
      '(',
      ')',
      '\n',
      '\r\n',
      'e',
      'ü',
      ' end ',
      ':x',
    ),
  )
  .map((parts) => parts.join(''));
const value = fc.oneof(
  noise.map((text) => `'${text.replaceAll("'", "''")}'`),
  noise.map((text) => `E'${text.replace(/['\\]/g, '\\$&')}'`),
  noise.map((text) => `e'${text.replace(/['\\]/g, '$&$&')}'`),
  noise.map((text) => `$tag$${text} $tag$`),
  noise.map((text) => `"x${text.replaceAll('"', '""')}"`),
  noise.map((text) => `1 /* /* ${text.replaceAll('*', '')} */ ; */`),
  noise.map((text) => `1 --${text.replace(/[\r\n]/g, '')}\n`),
  fc.constantFrom('a$b$', "date'\\'", '$1', 'a[1:2]', 'a::text', 'case when true then 1 end', '1 - -1'),
);
const statement = fc.oneof(
  value.map((a) => `select ${a}`),
  fc.tuple(value, value).map(([a, b]) => `create rule r as on insert to t do (select ${a}; select ${b})`),
  fc
    .tuple(value, value)
    .map(([a, b]) => `CREATE OR REPLACE FUNCTION f() returns int BEGIN ATOMIC select ${a}; select ${b}; END`),
  value.map((a) => `create function begin() returns int return ${a}`),
  fc.constantFrom('begin', 'end', ''),
);

async function statementsOf(pieces: string[]) {
  const [reader, scanner, found] = [new LineReader(pieces.values()), new Scanner(), [] as string[]];
  for (let line; (line = await reader.next()) !== undefined;) {
    scanner.feed(line, reader.line);
    for (let next; (next = scanner.next());) found.push('statement' in next ? next.statement.text : next.command);
  }
  return [...found, scanner.take()?.text ?? []].flat();
}

test("statements end where Postgres's own parser ends them, however the text arrives", async () => {
  await loadModule();
  const trees = (sql: string) =>
    parseSync(sql).stmts!.map(({ stmt }) =>
      JSON.stringify(stmt, (key, value) => (/location$|^list_|^rexpr_list/.test(key) ? 0 : value)),
    );
  const property = fc.asyncProperty(fc.array(statement), fc.integer({ min: 1, max: 40 }), async (statements, size) => {
    const sql = `${statements.join(';')};select`;
    const found = await statementsOf(sql.match(new RegExp(`[^]{1,${size}}`, 'g'))!);
    expect(found.map(trees)).toEqual(trees(sql).map((tree) => [tree]));
  });
  await fc.assert(property, { seed: 12, numRuns: 400 });
});

test('the data of a COPY ends at its own line, however the text arrives', async () => {
  const text = 'a\\.\n\\\\.\n\\.b\n\\.\nselect;\n';
  for (let size = 1; size <= text.length; size++) {
    const reader = new LineReader(text.match(new RegExp(`[^]{1,${size}}`, 'g'))!.values());
    let data = '';
    for await (const piece of reader.copyData(true)) data += piece;
    expect([data, await reader.next(), reader.line]).toEqual(['a\\.\n\\\\.\n\\.b\n', 'select;\n', 5]);
  }
});
