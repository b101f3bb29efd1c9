import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Status } from '../../model/report-types.js';
import { collator } from '../data/words.js';
import { Gradual } from './gradual.js';
import { Icon } from './icon.js';
import { Scrollable } from './page.js';

export interface Column<Row> {
  title: string;
  numeric?: boolean;
  /** What the column is sorted by, and what it shows unless it has a `cell`. */
  value: (row: Row) => string | number;
  cell?: (row: Row) => ComponentChildren;
}

interface Props<Row> {
  label: string;
  rows: readonly Row[];
  columns: Column<Row>[];
  statusOf?: (row: Row) => Status;
  endless?: boolean;
}

function compare(a: string | number, b: string | number): number {
  return typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b));
}

export function SortableTable<Row>({ label, rows, columns, statusOf, endless }: Props<Row>): VNode {
  const [order, setOrder] = useState<{ column: number; way: 'ascending' | 'descending' }>();
  const ordered = useMemo(() => {
    const value = order && columns[order.column]?.value;
    if (!value) return rows;
    return rows.toSorted((a, b) => compare(value(a), value(b)) * (order.way === 'ascending' ? 1 : -1));
  }, [rows, order]);

  const heads = columns.map(({ title, numeric }, column) => {
    const way = order?.column === column ? order.way : undefined;
    return (
      <th scope="col" class={numeric ? 'numeric' : undefined} aria-sort={way}>
        <button onClick={() => setOrder({ column, way: way === 'ascending' ? 'descending' : 'ascending' })}>
          {title}
          <Icon name={way ?? 'sort'} />
        </button>
      </th>
    );
  });
  return (
    <Gradual items={ordered} endless={endless}>
      {(shown) => (
        <Scrollable>
          <table class="data" aria-label={label}>
            <thead>
              <tr>{heads}</tr>
            </thead>
            <tbody>
              {shown.map((row) => (
                <tr data-status={statusOf?.(row)}>
                  {columns.map(({ numeric, value, cell = value }) => (
                    <td class={numeric ? 'numeric' : undefined}>{cell(row)}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </Scrollable>
      )}
    </Gradual>
  );
}
