import { expect, test } from '@playwright/test';
import { z } from 'zod';
import { cases, column } from '../../framework/index.js';

enum Plan {
  Basic,
  Premium,
}

const convert = (converter, text: string) => cases.table(`a | b\n${text} | x`, { a: converter })[0]!.a;

test('converters read what people write', () => {
  const rows: [unknown, string, unknown][] = [
    [column.text, '007', '007'],
    [column.number, '-.5', -0.5],
    [column.number, '−１２．５', -12.5],
    [column.number, "1'234'567.5", 1234567.5],
    [column.number, '1.234.567', 1234567],
    [column.number, '0,125', 0.125],
    [column.integer, '12.0', 12],
    [column.integer, '1.2E+3', 1200],
    [column.boolean, 'TRUE', true],
    [column.boolean, 'no', false],
    [column.boolean, 'FALSCH', false],
    [column.date, '2024-02-29', new Date('2024-02-29T00:00Z')],
    [column.date, '2026-03-04T10:30:15.25+01:00', new Date('2026-03-04T09:30:15.250Z')],
    [column.date, '2026/3/4 10:30', new Date('2026-03-04T10:30Z')],
    [column.date, '3/24/2026 12:30 AM', new Date('2026-03-24T00:30Z')],
    [column.date, '03.04.2026', new Date('2026-04-03T00:00Z')],
    [column.date, '04/04/2026', new Date('2026-04-04T00:00Z')],
    [column.date, '4-Mar-2026', new Date('2026-03-04T00:00Z')],
    [column.date, 'March 4, 2026', new Date('2026-03-04T00:00Z')],
    [column.oneOf(['accepted', 'refused']), 'Refused', 'refused'],
    [column.oneOf([1, 2]), '2', 2],
    [column.oneOf(Plan), 'premium', 1],
    [column.oneOf({ Low: 'l', High: 'h' }), 'h', 'h'],
    [column.optional(column.date), '', undefined],
    [BigInt, '9007199254740993', 9007199254740993n],
    [(text: string) => text.split('+'), 'a+b', ['a', 'b']],
    [z.coerce.number().max(5), '4', 4],
  ];
  for (const [converter, text, value] of rows) expect.soft(convert(converter, text), text).toEqual(value);
});

test('converters refuse what they would have to guess', () => {
  const rows: [unknown, string, string][] = [
    [column.number, '0x10', 'is not a number'],
    [column.number, '10²', 'is not a number'],
    [column.number, '12,34,5', 'is not a number'],
    [column.number, '5%', 'is not a number'],
    [column.number, '9007199254740993', 'is too large'],
    [column.number, '1e999', 'is too large'],
    [column.integer, '1.5', 'is not a whole number'],
    [column.integer, '1.000', 'is ambiguous'],
    [column.boolean, 'maybe', 'is not true or false'],
    [column.date, '03/04/2026', "Set the option dateOrder to 'day-first' or 'month-first'."],
    [column.date, '2026-02-29', 'there is no day 29 in month 2 of 2026'],
    [column.date, '2026-02-01 24:30', 'has no valid time of day'],
    [column.date, '13/04/26', 'has a year of two digits'],
    [column.date, '46085', 'serial number'],
    [column.oneOf(Plan), 'Gold', '"Gold" is not one of "Basic", "Premium".'],
    [column.oneOf(['ab', 'AB']), 'Ab', 'is not one of'],
    [Number, 'x', '"x" is not a number'],
    [BigInt, 'x', 'line 2, column 1 (a): "x" was refused by its converter: Cannot convert x to a BigInt.'],
    [z.string().min(2, 'too short'), 'x', '"x" is not valid: too short.'],
    [async () => 1, 'x', 'went to an asynchronous converter'],
    [column.optional, 'x', 'needs an argument'],
    [undefined, 'x', 'The column "a" has no converter.'],
  ];
  for (const [converter, text, message] of rows) expect.soft(() => convert(converter, text), text).toThrow(message);
});
