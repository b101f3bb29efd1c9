import ts from 'typescript';
import { expect, test } from '../support/project.js';

const SOURCE = `
import { test } from '@playwright/test';
import { z } from 'zod';
import { cases, column, format, scenarios, stage, step, type Formatter } from 'playwright-stages';

type Same<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? false : true) : false;
declare function typeOf<A>(value: A): { is<B>(...proof: Same<A, B> extends true ? [] : [differs: A]): void };

enum Plan { Basic, Premium }
class Book { private id = 1; title = ''; }
interface User { name: string; password: string; age?: number }
const euros: Formatter<number> = (cents) => cents.toFixed(2);

class Shop extends stage() {
  @step({ format: [format.quoted, undefined, format.not] }) a(title: string, n: number, ok: boolean) {}
  @step({ format: [format.chain(euros, format.quoted), format.date()] }) b(cents: number, at?: Date) {}
  @step({ format: [format.fields('name', { password: format.secret, age: (age) => age.toFixed() })] }) c(user: User) {}
  @step({ format: [format.table({ includeFields: ['name'], rowFormat: (user) => user.name })] }) d(users: User[]) {}
  @step({ format: [format.table({ fieldFormats: { password: format.secret } })] }) e(...users: User[]) {}
  @step({ format: [format.table({ fieldFormats: { price: euros } })] }) f(rows: (string | number)[][]) {}
  @step({ format: [format.chain((order: { lines: User[] }) => order.lines, format.table())] }) g(order: { lines: User[] }) {}
  // @ts-expect-error
  @step({ format: [format.not] }) h(title: string) {}
  // @ts-expect-error
  @step({ format: [format.fields({ pasword: format.secret })] }) i(user: User) {}
  // @ts-expect-error
  @step({ format: [format.table({ fieldFormats: { pasword: format.secret } })] }) j(users: User[]) {}
  // @ts-expect-error
  @step({ format: [format.table({ fieldFormats: { name: euros } })] }) k(users: User[]) {}
  outcome(outcome: 'accepted' | 'refused', tags: string[]) {}
}
const scenario = scenarios(test, Shop);

scenario.each([{ days: 30, outcome: 'accepted', tags: ['a'] }, { days: 31, outcome: 'refused', tags: [], note: 'late' }])(
  'objects',
  async ({ then, page }, { days, outcome, tags, note }, testInfo) => {
    await then.outcome(outcome, tags);
    days.toFixed(note?.length ?? testInfo.retry);
    // @ts-expect-error
    days.toUpperCase();
  },
);
// @ts-expect-error
scenario.each([{ days: 30 }])('a misspelt field', ({}, { dyas }) => {});
scenario.each([[1, 'a'], [2, 'b']], { format: [euros] })('tuples', ({}, [n, text]) => n.toFixed() + text.trim());
scenario.each([[1, 'a']] as const)('constant tuples', ({}, [n]) => typeOf(n).is<1>());
scenario.each(new Set([new Book()]))('instances', ({}, book) => typeOf(book).is<Book>());
scenario.each(function* () { yield Date.now(); }, { format: euros })('a provider', ({}, n) => typeOf(n).is<number>());
scenario.each(cases.enum(Plan, { exclude: ['Basic'] }))('an enum', ({}, plan) => typeOf(plan).is<Plan>());
scenario.each([cases.named('a', { book: new Book(), n: 1 }), cases.skip({ book: cases.named('b', new Book()), n: 2 })])(
  'marks',
  ({}, { book, n }) => typeOf(book).is<Book>() ?? n.toFixed(),
);
scenario.each([cases.only([1, 'a']), [2, 'b']])('marked tuples', ({}, [n, text]) => n.toFixed() + text.trim());
scenario.each(cases.product({ plan: cases.enum(Plan), outcome: ['accepted', 'refused'] }))('a product', ({ then }, row) => {
  typeOf(row).is<{ plan: Plan; outcome: 'accepted' | 'refused' }>();
});
scenario.each(cases.pairs([1, 2], () => [new Book()]))('pairs', ({}, [n, book]) => n.toFixed() + book.title);
scenario.each(cases.from([{ n: 1 }], cases.csv('', { n: column.number })))('joined', ({}, { n }) => typeOf(n).is<number>());
declare const users: User[];
scenario.each.pending(users, { title: ({ name }) => name, format: { password: format.secret } })('x', { reason: 'y' }, ({}, user) => {
  typeOf(user).is<User>();
});
// @ts-expect-error
scenario.each(users, { format: { pasword: format.secret } });
// @ts-expect-error
scenario.each(users, { format: { name: euros } });

typeOf(
  cases.csvFile('', {
    a: column.text,
    b: column.optional(column.date),
    c: column.oneOf(['x', 'y']),
    d: column.oneOf(Plan),
    e: (text) => text.length,
    f: z.string().transform((text) => [text]),
    g: column.optional(BigInt),
    h: column.optional((text) => text.length),
  }),
).is<{ a: string; b: Date | undefined; c: 'x' | 'y'; d: Plan; e: number; f: string[]; g: bigint | undefined; h: number | undefined }[]>();
// @ts-expect-error
cases.csvFile('', { a: 'text' });
typeOf(cases.jsonFile('', { a: column.boolean, b: (list: string[]) => list.length })).is<{ a: boolean; b: number }[]>();
typeOf(cases.jsonFile('', z.object({ a: z.number() }))).is<{ a: number }[]>();
typeOf(cases.jsonFolder<User>('')).is<User[]>();
typeOf(cases.sentences('{a:number} and {b} {{x}} on {c}', '', { c: column.date })).is<{ a: number; b: string; c: Date }[]>();
typeOf(cases.sentences('{a} {b}', '', { b: (text) => text.length })).is<{ a: string; b: number }[]>();
typeOf(cases.sentences('{a} {b:boolean}', [])).is<{ a: string; b: boolean }[]>();
typeOf(cases.sentences('{1} {0:integer}', [])).is<[number, string][]>();
typeOf(cases.sentences('{0} {1}', [], [column.text, column.date])).is<[string, Date][]>();
typeOf(cases.sentences('{0} {1}', [], { 1: column.date })).is<[string, Date][]>();
// @ts-expect-error
cases.sentences('{a}', '', { b: column.number });
// @ts-expect-error
typeOf(cases.sentences('{a}', '')).is<{ a: number }[]>();
`;

test('rows and formatters are typed, and mistakes in them are compile errors', ({ project }) => {
  project.write({ 'rows.ts': SOURCE });
  const program = ts.createProgram([project.path('rows.ts')], {
    strict: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
  });
  const problems = ts.getPreEmitDiagnostics(program).map(({ file, start = 0, messageText }) => {
    const line = file?.text.split('\n')[file.getLineAndCharacterOfPosition(start).line];
    return `${line}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  });
  expect(problems).toEqual([]);
});
