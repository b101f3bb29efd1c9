import { expect, test } from '@playwright/test';
import { format } from '../../framework/wording/format.js';
import { standIn } from '../../framework/wording/stand-in.js';
import { render, say, worded } from './say.js';

const MOMENT = new Date('2026-03-04T23:05:09.007Z');
const broken = () => {
  throw new TypeError('oops');
};

test('each formatter words its value', () => {
  const rows: [unknown, unknown, string][] = [
    [format.quoted, 'Dune', '"Dune"'],
    [format.quoted, '', '""'],
    [format.printf('%.2f EUR'), 2.5, '2.50 EUR'],
    [format.printf('%05d|%-4d|%+d|%%'), -12, '-0012|-12 |-12|%'],
    [format.printf('0x%04X %x %o %b'), 255, '0x00FF ff 377 11111111'],
    [format.printf('%,.1f %.1e'), 1234567, '1,234,567.0 1.2e+6'],
    [format.printf('<%5s> %d'), 'ab', '<   ab> ab'],
    [format.yesNo, false, 'no'],
    [format.boolean('on', 'off'), true, 'on'],
    [format.date(), MOMENT, '2026-03-04'],
    [format.date("EEE d MMM yy 'at' h:mm:ss.SSS a"), MOMENT, 'Wed 4 Mar 26 at 11:05:09.007 PM'],
    [
      format.date('EEEE, d. MMMM HH:mm', { timeZone: 'Europe/Berlin', locale: 'de' }),
      MOMENT,
      'Donnerstag, 5. März 00:05',
    ],
    [format.date(), new Date(NaN), 'Invalid Date'],
    [format.fields('title', 'page_count'), { id: 1, page_count: 412, title: 'Dune' }, 'title = Dune, page count = 412'],
    [
      format.fields({ id: format.hidden, title: format.quoted }),
      { id: 1, title: 'Dune', n: 2 },
      'title = "Dune", n = 2',
    ],
    [format.fields('a'), [{ a: 1 }, { a: 2 }], 'a = 1; a = 2'],
    [format.chain(format.printf('%.1f'), format.quoted, (text) => `${text}!`), 2, '"2.0"!'],
    [(cents: number) => `€${cents / 100}`, 250, '€2.5'],
    [broken, 5, '5 (its formatter threw TypeError: oops)'],
    [format.table(), standIn('db'), '<db>'],
    [format.not, standIn('db'), '<db>'],
  ];
  for (const [formatter, value, text] of rows) expect.soft(worded(formatter, value).text).toBe(text);
  expect(() => format.printf('%q')).toThrow('format.printf does not know "%q"');
  expect(() => format.date('YYYY')).toThrow('format.date does not know "YYYY"');
});

test('an empty or hidden argument leaves no gap', () => {
  expect(say('it_is_$_ready(ready)', [true], { format: [format.not] })).toBe('it is ready');
  expect(say('it_is_$_ready(ready)', [false], { format: [format.not] })).toBe('it is not ready');
  expect(say('x(a, b, c)', [1, 2, 3], { title: '$ it $ $.', format: Array(3).fill(format.hidden) })).toBe('it.');
  expect(say('a_book(id, title)', [1, 'Dune'], { format: [format.hidden] })).toBe('a book Dune');
});

test('the last formatter words each further value of a rest parameter', () => {
  expect(say('x(n, ...titles)', [1, 'a', 'b'], { format: [undefined, format.quoted] })).toBe('x 1 "a", "b"');
  expect(say('x(n, ...titles)', [1, 'a', 'b'], { format: [format.quoted] })).toBe('x "1" a, b');
});

test("a class's formatter is the default for its instances, at any depth", () => {
  class Money {
    cents = 250;
  }
  class Tip extends Money {}
  const classFormats = [[Money, (money: Money) => `€${money.cents / 100}`]] as const;
  expect(say('x(a, b)', [new Tip(), { total: [new Money()] }], { classFormats })).toBe('x €2.5 { total: [€2.5] }');
  expect(say('x(a, b)', [new Tip(), new Tip()], { classFormats, format: [format.quoted, () => 'own'] })).toBe(
    'x "€2.5" own',
  );
  expect(say('x(a)', [new Tip()], { classFormats: [...classFormats, [Tip, format.quoted]] })).toBe(
    'x "Tip { cents: 250 }"',
  );
});

test('a secret stays secret however it is formatted', () => {
  const user = { name: 'Ann', password: 'hunter2' };
  const rows: [unknown, unknown, string, string[]][] = [
    [format.secret, 'hunter2', '***', ['hunter2']],
    [format.secret, 4711, '***', ['4711']],
    [format.secret, { id: 1, keys: ['hunter2', 4711] }, '***', ['hunter2', '4711']],
    [format.secret, standIn('db'), '***', []],
    [format.chain(format.secret, format.quoted), 'hunter2', '"***"', ['hunter2']],
    [format.chain((text: string) => text.toUpperCase(), format.secret), 'hunter2', '***', ['hunter2', 'HUNTER2']],
    [format.chain(broken, format.secret), 'hunter2', '***', ['hunter2']],
    [format.chain(broken, format.fields({ password: format.secret })), user, '***', ['Ann', 'hunter2']],
    [format.fields({ password: format.secret }), user, 'name = Ann, password = ***', ['hunter2']],
    [({ name, password }) => `${name}:${format.secret(password)}`, user, 'Ann:***', ['hunter2']],
  ];
  for (const [formatter, value, text, secrets] of rows) {
    const rendered = worded(formatter, value);
    expect.soft(rendered.words).toEqual([{ text, argument: 'value' }]);
    expect.soft(rendered.secrets).toEqual(secrets);
  }
  expect(render('x(a)', ['hunter2'], { format: [format.secret], description: 'is $a' }).description).toBe('is ***');
});

test('a class can be secret wherever its instances are', () => {
  class Token {
    text = 'hunter2';
  }
  const classFormats = [[Token, format.secret]] as const;
  expect(render('x(a)', [{ token: new Token() }], { classFormats })).toMatchObject({
    text: 'x { token: *** }',
    secrets: ['hunter2'],
  });
  expect(render('x(a)', [[new Token()]], { classFormats, format: [format.table()] }).tables[0]!.rows).toEqual([
    ['a'],
    ['***'],
  ]);
  const own = render('x(a)', [new Token()], { classFormats, format: [(token: Token) => token.text] });
  expect(own.secrets).toEqual(['hunter2']);
});

test.describe('tables', () => {
  const COFFEES = [
    { name: 'Espresso', price_in_EUR: 2, note: null },
    { name: 'Cappuccino', price_in_EUR: 2.5 },
  ];
  const GRID = [
    ['a', 'b'],
    [1, 2],
  ];
  const drawn = (value: unknown, options?) =>
    worded(format.table(options), value)
      .tables[0]!.rows.map((row) => row.join('|'))
      .join(' / ');

  test('a table leaves the sentence, and an empty array leaves the sentence alone', () => {
    const options = { format: [format.table()] };
    expect(render('the_prices_are(prices)', [GRID], options)).toMatchObject({
      text: 'the prices are',
      tables: [
        {
          argument: 'prices',
          header: 'horizontal',
          rows: [
            ['a', 'b'],
            ['1', '2'],
          ],
        },
      ],
    });
    expect(render('the_prices_are(prices)', [[]], options)).toMatchObject({
      words: [{ text: 'the prices are' }],
      tables: [],
    });
    expect(render('x(...prices)', COFFEES, options).tables[0]!.rows).toHaveLength(3);
  });

  test('every option', () => {
    const rows: [unknown, object, string][] = [
      [COFFEES, {}, 'name|price in EUR / Espresso|2 / Cappuccino|2.5'],
      [COFFEES[0], {}, 'name|price in EUR / Espresso|2'],
      [['a', 'b'], {}, 'value / a / b'],
      [COFFEES, { header: 'vertical' }, 'name|Espresso|Cappuccino / price in EUR|2|2.5'],
      [COFFEES, { header: 'none' }, 'Espresso|2 / Cappuccino|2.5'],
      [COFFEES, { transpose: true }, 'name|Espresso|Cappuccino / price in EUR|2|2.5'],
      [GRID, { transpose: true }, 'a|1 / b|2'],
      [GRID, { header: 'vertical' }, 'a|b / 1|2'],
      [COFFEES, { excludeFields: ['name'] }, 'price in EUR / 2 / 2.5'],
      [COFFEES, { includeFields: ['name'], excludeFields: ['name'] }, 'name / Espresso / Cappuccino'],
      [GRID, { excludeFields: ['a'] }, 'b / 2'],
      [GRID, { columnTitles: ['x', 'y'] }, 'x|y / a|b / 1|2'],
      [COFFEES, { columnTitles: ['Coffee', 'EUR', 'Note'] }, 'Coffee|EUR / Espresso|2 / Cappuccino|2.5'],
      [COFFEES, { columnTitles: ['Coffee', 'EUR'] }, 'Coffee|EUR / Espresso|2 / Cappuccino|2.5'],
      [COFFEES, { includeNullColumns: true }, 'name|price in EUR|note / Espresso|2|null / Cappuccino|2.5|'],
      [
        [
          ['a', 'b'],
          [null, 2],
        ],
        {},
        'b / 2',
      ],
      [GRID, { numberedRows: true }, '#|a|b / 1|1|2'],
      [GRID, { numberedRows: 'No' }, 'No|a|b / 1|1|2'],
      [GRID, { numberedRows: true, header: 'none' }, '1|a|b / 2|1|2'],
      [GRID, { numberedColumns: true }, '1|2 / a|b / 1|2'],
      [GRID, { numberedColumns: 'No', header: 'vertical' }, 'No|1 / a|b / 1|2'],
      [
        COFFEES,
        { fieldFormats: { price_in_EUR: format.printf('%.2f'), name: format.hidden } },
        'price in EUR / 2.00 / 2.50',
      ],
      [GRID, { fieldFormats: { b: format.quoted } }, 'a|b / 1|"2"'],
      [COFFEES, { rowFormat: ({ name }) => `one ${name}` }, 'value / one Espresso / one Cappuccino'],
      [
        COFFEES,
        { rowFormat: ({ name }) => [name, name.length], columnTitles: ['a', 'b'] },
        'a|b / Espresso|8 / Cappuccino|10',
      ],
      [COFFEES, { tableFormat: (all) => [['count'], [all.length]] }, 'count / 2'],
      [
        [
          ['a', ''],
          ['x\r\ny', new Date(0)],
        ],
        {},
        'a| / x\r\ny|1970-01-01',
      ],
    ];
    for (const [value, options, text] of rows) expect.soft(drawn(value, options), JSON.stringify(options)).toBe(text);
  });

  test('a secret cell is masked and reported', () => {
    const table = format.table({ fieldFormats: { pin: format.secret } });
    for (const value of [[{ pin: 4711 }], [['pin'], [4711]]]) {
      expect(worded(table, value)).toMatchObject({ tables: [{ rows: [['pin'], ['***']] }], secrets: ['4711'] });
    }
    const dropped = format.table({ includeFields: ['id'], fieldFormats: { pin: format.secret } });
    expect(worded(dropped, [{ id: 1, pin: 4711 }])).toMatchObject({
      tables: [{ rows: [['id'], ['1']] }],
      secrets: ['4711'],
    });
  });

  test('usage errors name the argument and the cause', () => {
    const rows: [unknown, object, string][] = [
      [[[1, 2], [3]], {}, 'format.table cannot show `value`: row 2 has 1 cells, but row 1 has 2.'],
      [COFFEES, { header: 'both' }, 'objects have one header'],
      [GRID, { header: 'top' }, '"top" is no kind of header'],
      [GRID, { columnTitles: ['x'] }, 'it has 2 columns, but 1 titles'],
      [
        GRID,
        { numberedRows: 'No', header: 'vertical' },
        'numberedRows has the heading "No", but there is no horizontal header',
      ],
      [GRID, { numberedColumns: 'No' }, 'numberedColumns has the heading "No", but there is no vertical header'],
      [GRID, { fieldFormats: { c: format.secret } }, 'fieldFormats names "c"'],
      [[[1], { a: 1 }], {}, 'its rows are of different kinds'],
      [5, {}, 'it is a number'],
    ];
    for (const [value, options, message] of rows) expect.soft(() => drawn(value, options)).toThrow(message);
  });
});
