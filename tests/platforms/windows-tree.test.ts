import { expect, test } from '@playwright/test';
import { parseProcesses } from '../../framework/resources/leftovers/windows-processes.js';
import { descendants } from '../../framework/resources/leftovers/windows-tree.js';

test('the lists of wmic and of PowerShell are read, in any time zone', () => {
  const wmic =
    'CreationDate               ParentProcessId  ProcessId  \r\r\n20240131130000.123456+060  4                120        \r\r\n\r\r\n';
  const expected = [{ pid: 120, parent: 4, created: Date.UTC(2024, 0, 31, 12, 0, 0, 123) }];
  expect(parseProcesses(wmic)).toEqual(expected);
  expect(parseProcesses(Buffer.from(`\ufeff${wmic}`, 'utf16le').toString('latin1'))).toEqual(expected);
  expect(parseProcesses('20240131070000.123456-300 4 120\r\n')).toEqual(expected);
});

const found = (...rows: [pid: number, parent: number, created: number][]) =>
  descendants(
    [{ pid: 8, from: 1000, until: 2000 }],
    rows.map(([pid, parent, created]) => ({ pid, parent, created })),
    9000,
  )
    .map(({ pid }) => pid)
    .sort();

test('the descendants of a process are found after it has ended, and while it runs', () => {
  expect(found([30, 20, 5000], [20, 8, 1500], [40, 4, 1500])).toEqual([20, 30]);
  expect(found([20, 8, 5000], [8, 4, 1001])).toEqual([20, 8]);
});

test('another process that had or now has one of their ids is left alone, with its children', () => {
  expect(found([20, 8, 500], [30, 20, 1500])).toEqual([]);
  expect(found([8, 4, 3000], [20, 8, 3500], [30, 8, 1500])).toEqual([30]);
  expect(found([20, 8, 1500], [30, 20, 1200])).toEqual([20]);
});
