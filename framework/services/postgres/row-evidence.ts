import type { TestInfo } from '@playwright/test';
import { addEvidence, failedRecordingOf } from '../../engine/evidence/add-evidence.js';
import type { Cell, TableRecord } from '../../record/evidence.js';
import { messageOf } from '../../resources/failure.js';
import { counted } from '../../support/counted.js';
import type { ChangedTable, Resetter } from './reset/resetter.js';
import { shownValue } from './row-masks.js';

const MOST_TABLES = 20;
const MOST_ROWS = 10;
const TIMEOUT = 3000;

/** The key comes first, and then what changed. A column that is null in all rows is left out. */
function recordOf(resource: string, { key, columns, rows, table, ...counts }: ChangedTable): TableRecord {
  const hasChanged = (at: number): boolean =>
    rows.some(({ before, after }) => before && after && before[at] !== after[at]);
  const rank = (at: number): number => (key.includes(columns[at] ?? '') ? 0 : hasChanged(at) ? 1 : 2);
  const shown = [...columns.keys()]
    .filter((at) => rows.some(({ before, after }) => (before?.[at] ?? after?.[at] ?? null) !== null))
    .sort((a, b) => rank(a) - rank(b));
  const cells = (row: Cell[] | null): Cell[] | undefined =>
    row ? shown.map((at) => (row[at] ? shownValue(table, columns[at] ?? '', row[at]) : (row[at] ?? null))) : undefined;
  return {
    resource,
    table: table.replace(/^public\./, ''),
    ...counts,
    columns: shown.map((at) => columns[at] ?? ''),
    rows: rows.map(({ before, after }) => ({ before: cells(before), after: cells(after) })),
  };
}

/** Adds the rows that a failed scenario added, changed or deleted. */
export async function addRowEvidence(testInfo: TestInfo, resource: string, resetter: Resetter): Promise<void> {
  const recording = failedRecordingOf(testInfo);
  if (!recording) return;
  try {
    const tables = await resetter.rowChanges(MOST_ROWS, TIMEOUT);
    const others = tables.slice(MOST_TABLES).map(({ table }) => table);
    addEvidence(recording, {
      tables: tables.slice(0, MOST_TABLES).map((table) => recordOf(resource, table)),
      note: others.length
        ? `Rows changed in ${counted(others.length, 'more table')} of ${resource}: ${others.join(', ')}.`
        : undefined,
    });
  } catch (cause) {
    addEvidence(recording, {
      note: recording.mask(`The changed rows of ${resource} could not be read: ${messageOf(cause)}`),
    });
  }
}
