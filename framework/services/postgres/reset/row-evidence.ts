import type { Cell, TableRecord } from '../../../record/evidence.js';
import type { StoreEvidence } from '../../../resources/stores/store.js';
import { counted } from '../../../support/counted.js';
import { shownValue } from './row-masks.js';

const MOST_TABLES = 20;
export const MOST_ROWS = 10;

export interface ChangedTable extends Omit<TableRecord, 'resource' | 'rows'> {
  key: string[];
  rows: Record<'before' | 'after', Cell[] | null>[];
}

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

/** The rows that a failed scenario added, changed or deleted. */
export function rowEvidenceOf(resource: string, tables: ChangedTable[]): StoreEvidence {
  const others = tables.slice(MOST_TABLES).map(({ table }) => table);
  return {
    tables: tables.slice(0, MOST_TABLES).map((table) => recordOf(resource, table)),
    note: others.length
      ? `Rows changed in ${counted(others.length, 'more table')} of ${resource}: ${others.join(', ')}.`
      : undefined,
  };
}
