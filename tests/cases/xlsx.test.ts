import { readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { cases, column } from '../../framework/index.js';
import { planned, saved } from './helpers.js';
import { sheet, workbook, type Value } from './workbook.js';

const COLUMNS = { title: column.text, price: column.number };
const TABLE_WITH_TOTALS = {
  'xl/worksheets/_rels/s0.xml.rels': Buffer.from(
    '<Relationships><Relationship Type="x/table" Target="../t.xml"/></Relationships>',
  ),
  'xl/t.xml': Buffer.from('<table ref="A1:B4" totalsRowCount="1"/>'),
};
const HEADER = ['title', 'price'];
const read = (bytes: Buffer, columns: object = COLUMNS, options = {}) =>
  cases.xlsxFile(saved('prices.xlsx', bytes), columns as typeof COLUMNS, options);
const one = (rows: Value[][], after = '', extras = {}) => workbook({ Books: sheet(rows, after) }, extras);
const merged = (...ranges: string[]) =>
  `<mergeCells>${ranges.map((ref) => `<mergeCell ref="${ref}"/>`).join('')}</mergeCells>`;

test.describe('workbooks that LibreOffice saved', () => {
  for (const file of ['prices.xlsx', 'prices-1904.xlsx']) {
    test(`${file} reads as its sheet shows it`, () => {
      const { text, number, date, boolean, optional } = column;
      const columns = { shelf: text, title: text, code: text, postcode: text, unitPrice: number, discount: number };
      const rows = cases.xlsxFile(`workbooks/${file}`, {
        ...columns,
        released: date,
        inStock: boolean,
        net: number,
        label: optional(text),
      });
      expect(rows.map(Object.values)).toEqual([
        [
          'Novels',
          'Käufer & <Söhne>',
          '007',
          '00501',
          9.9,
          0.125,
          new Date('2026-03-31T00:00Z'),
          true,
          8.6625,
          '007-a',
        ],
        ['Novels', 'Hidden row', '42', '94103', 0.3, 0.07, new Date('2024-02-29T14:30:15Z'), false, 0.6, undefined],
        ['Poems', 'Two\nlines', '123456789012', '00010', 1234.5, 1, new Date('1999-12-31T00:00Z'), true, -3, '日本'],
      ]);
      const through = (converter) =>
        cases
          .xlsxFile(`workbooks/${file}`, { unitPrice: converter, discount: converter, released: converter })
          .map(Object.values);
      expect([through(text)[0], through(text)[2]]).toEqual([
        ['€ 9.90', '12.50%', '31.03.2026'],
        ['€ 1,234.50', '100.00%', '1999-12-31'],
      ]);
      expect(cases.xlsxFile(`workbooks/${file}`, { unitPrice: text }, { decimal: ',' })[2]).toEqual({
        unitPrice: '€ 1.234,50',
      });
      expect(through(String).slice(0, 2)).toEqual([
        ['9.9', '12.5%', '2026-03-31'],
        ['0.3', '7%', '2024-02-29T14:30:15'],
      ]);
    });
  }

  test('are refused where they cannot be read', () => {
    for (const [file, message, columns = COLUMNS] of [
      [
        'prices.xlsx',
        'prices.xlsx, sheet "Books", cell K4 holds the error #DIV/0!. Mend its formula.',
        { checkedBy: column.text },
      ],
      ['prices.xlsx', 'sheet "Books", cell G4 (released): "2026-03-31" is not a number.', { released: column.number }],
      ['prices.xlsx', 'sheet "Books", row 3: there is no column "price". The header has ["Shelf","Title",'],
      ['encrypted.xlsx', 'encrypted.xlsx is encrypted. Save a copy without a password'],
      ['prices.xls', "prices.xls is in Excel's old format (.xls). Open it and save it as an Excel workbook (.xlsx)."],
      ['prices.ods', 'prices.ods is not an .xlsx workbook.'],
      ['save.py', 'If it is text, read it with cases.csvFile.'],
    ] as const) {
      expect.soft(() => cases.xlsxFile(`workbooks/${file}`, columns)).toThrow(message);
    }
  });
});

test('cells as other programs write them', () => {
  const strings = [
    '<r><t>Du</t></r><r><rPr/><t>ne</t></r>',
    '<t>東京</t><rPh><t>トウキョウ</t></rPh>',
    '<t>a_x000D_\nb_x005F_x0041_</t>',
  ];
  const extras = { strings, formats: [14, 'h:mm', '[h]:mm', 9, '(000) 000-0000', 31, '0 "days"', 45] };
  for (const [xml, converter, value] of [
    ['t="s"><v>0</v>', column.text, 'Dune'],
    ['t="s"><v>1</v>', column.text, '東京'],
    ['t="s"><v>2</v>', column.text, 'a\nb_x0041_'],
    ['><v>0.30000000000000004</v>', column.number, 0.3],
    ['><v>1.1000000000000001</v>', column.text, '1.1'],
    ['><v>9.99999999999999E+14</v>', BigInt, 999999999999999n],
    ['><v>1E-3</v>', column.number, 0.001],
    ['><f t="shared" si="0"/><v>0</v>', column.integer, 0],
    ['s="1"><v>46112</v>', column.text, '2026-03-31'],
    ['s="1"><v>61</v>', column.date, new Date('1900-03-01T00:00Z')],
    ['s="6"><v>46112.5</v>', column.date, new Date('2026-03-31T12:00Z')],
    ['t="d"><v>2026-03-31T10:00:00</v>', column.date, new Date('2026-03-31T10:00Z')],
    ['s="2"><v>0.60416666666666663</v>', column.text, '14:30'],
    ['s="3"><v>1.5</v>', column.text, '36:00'],
    ['s="4"><v>7.0000000000000007E-2</v>', column.oneOf(['7%']), '7%'],
    ['s="5"><v>4155550142</v>', column.text, '(415) 555-0142'],
    ['s="8"><v>0.001041666666666667</v>', column.text, '01:30'],
    ['s="7"><v>30</v>', column.integer, 30],
  ] as const) {
    expect.soft(read(one([['a'], [{ xml }]], '', extras), { a: converter }), xml).toEqual([{ a: value }]);
  }
  const bare =
    '<x:worksheet><x:sheetData><x:row><x:c t="str"><x:v>a</x:v></x:c></x:row><x:row><x:c><x:v>1</x:v></x:c></x:row></x:sheetData></x:worksheet>';
  expect(read(workbook({ Books: bare }), { a: column.integer })).toEqual([{ a: 1 }]);
});

test('layouts and options work as for CSV', () => {
  const rows = [{ title: 'Dune', price: 9 }];
  for (const [bytes, options] of [
    [one([[], [null, ...HEADER], [null, 'Dune', 9, null, 'a note']])],
    [one([['Dune', 9]]), { header: false }],
    [one([HEADER, ['Dune', 9], [' '], ['Ergebnis', 4]], '', { files: TABLE_WITH_TOTALS })],
    [one([['Emma', 1], HEADER, ['Dune', 9]]), { header: 2 }],
    [one([HEADER, ['// Emma', 1], ['Dune', 9]]), { comment: '//' }],
    [one([HEADER, ['Dune', '9,000']]), { decimal: ',' }],
    [
      one(
        [
          [...HEADER, 'tax'],
          [null, null, 'net'],
          ['Dune', 9, 1],
        ],
        merged('A1:A2', 'B1:B2'),
      ),
    ],
  ] as [Buffer, object?][]) {
    expect.soft(read(bytes, COLUMNS, options)).toEqual(rows);
  }
  expect(
    planned(
      read(
        one([
          ['why', ...HEADER],
          ['free', 'Dune', 0],
        ]),
        COLUMNS,
        { nameFrom: 'why' },
      ),
    ).titles,
  ).toEqual(['[1] free']);
  expect(read(one([HEADER]), COLUMNS, { allowEmpty: true })).toEqual([]);
});

test('the sheet is chosen, or is the only visible one with the columns', () => {
  const book = (hidden: string[]) =>
    workbook({ Old: sheet([HEADER, ['Emma', 1]]), New: sheet([HEADER, ['Dune', 9]]) }, { hidden });
  const title = (hidden: string[], options = {}) => read(book(hidden), COLUMNS, options)[0]!.title;
  expect([
    title(['Old']),
    title([], { sheet: 'new' }),
    title([], { sheet: 2 }),
    title(['Old'], { sheet: 'Old' }),
  ]).toEqual(['Dune', 'Dune', 'Dune', 'Emma']);
  expect(() => title([])).toThrow('has cases on the sheets "Old", "New". Choose one with the option sheet');
  expect(() => title(['Old'], { sheet: 'Nwe' })).toThrow('has no sheet "Nwe". Its sheets are "Old" (hidden), "New".');
});

test('each refusal names the sheet and the cell', () => {
  const cell = (xml: string, extras = {}) => one([HEADER, ['Dune', { xml }]], '', extras);
  const whole = sheet([HEADER, ['Dune', 9], ['Emma', 1]]);
  for (const [bytes, message] of [
    [cell('><f>1+1</f>'), 'prices.xlsx, sheet "Books", cell B2 is a formula with no stored result.'],
    [cell('><f>1+1</f><v></v>'), 'cell B2 is a formula with no stored result.'],
    [
      cell('><f>1+1</f><v>0</v>', { settings: '<calcPr fullCalcOnLoad="1"/>' }),
      'cell B2 is a formula with no stored result.',
    ],
    [cell('t="e"><v>#N/A</v>'), 'cell B2 holds the error #N/A.'],
    [cell('><v>4111111111111110</v>'), 'cell B2 has more than the 15 digits that a spreadsheet keeps'],
    [cell('s="1"><v>60</v>', { formats: [14] }), 'cell B2 is a date before March 1900'],
    [cell('t="s"><v>7</v>'), 'cell B2 is damaged.'],
    [one([HEADER, ['Dune']]), 'cell B2 (price): "" is empty, but must be a number.'],
    [one([HEADER, ['Dune', '1.234']]), 'cell B2 (price): "1.234" is ambiguous'],
    [one([['Emma', 1], HEADER, ['Dune', 9]]), 'row 1: this case is above the header on row 2.'],
    [
      one([HEADER, ['a', 1], ['b', 2], ['Total', { xml: '><f>SUM(B2:B3)</f><v>3</v>' }]]),
      'row 4: "Total" is a row of totals',
    ],
    [
      one(
        [
          [...HEADER, 'tax'],
          ['Dune', null, 1],
        ],
        merged('A2:B2'),
      ),
      'cell A2 is merged across columns that are read.',
    ],
    [one([HEADER, ['Dune', 9], [null, null, 'Emma', 1]]), 'cell C3 is beside the table'],
    [one([HEADER, ['Dune', null, 9]]), 'cell C2 is under no heading, beside an empty cell.'],
    [one([HEADER, ['Dune', 9], [0]], merged('A3:B3')), 'cell A3 is merged across columns that are read.'],
    [one([HEADER, ['Dune']], merged('B1:B2')), 'cell B2 is merged with the header.'],
    [cell('><v>1.23456789012346E+22</v>'), 'cell B2 has more than the 15 digits'],
    [
      one([HEADER, ['a', { xml: '><f t="array" ref="B2:B3">X</f><v>2</v>' }], ['b', 0]], '', {
        settings: '<calcPr fullCalcOnLoad="1"/>',
      }),
      'cell B3 is a formula with no stored result.',
    ],
    [
      workbook({
        A: whole,
        B: sheet([
          ['title', 'prize'],
          ['Ulysses', 1],
        ]),
      }),
      'has cases on the sheets "A", "B".',
    ],
    [one([]), 'sheet "Books" has no cases'],
    [
      workbook({ Books: whole.slice(0, whole.indexOf('<row r="3"')) }),
      'is damaged: its part xl/worksheets/s0.xml is cut short.',
    ],
    [
      readFileSync(new URL('workbooks/prices.xlsx', import.meta.url)).subarray(0, 3000),
      'is damaged: its archive cannot be read',
    ],
  ] as const) {
    expect.soft(() => read(bytes), message).toThrow(message);
  }
});

test('the limits are 128 MB unpacked, 100,000 cases and 10 million cells', () => {
  const bomb = one([HEADER], '', { files: { 'xl/strings.xml': new Uint8Array(129 * 2 ** 20) } });
  expect(() => read(bomb)).toThrow('prices.xlsx unpacks to more than 128 MB, which is the limit.');
  // The same archive, which now declares 1,000 bytes for that part.
  const size = Buffer.from([0, 0, 0x10, 0x08]);
  for (let at = bomb.indexOf(size); at >= 0; at = bomb.indexOf(size)) bomb.writeUInt32LE(1000, at);
  expect(() => read(bomb)).toThrow('is damaged: its archive cannot be read');
  expect(() => read(one([['a'], ...Array(100_001).fill([1])]), { a: column.integer })).toThrow(
    'has more than 100,000 cases',
  );
  const wide = Array.from({ length: 700 }, (_, row) => `<c r="XFD${row + 1}"><v>1</v></c>`).join('');
  expect(() => read(workbook({ Books: `<worksheet>${wide}</worksheet>` }))).toThrow('has more than 10 million cells');
});
