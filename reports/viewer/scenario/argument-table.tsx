import type { VNode } from 'preact';
import { numericColumns } from '../../model/queries.js';
import type { Table } from '../../model/report-types.js';
import { Found } from '../parts/found.js';
import { Gradual } from '../parts/gradual.js';
import { Scrollable } from '../parts/page.js';

export function DiffersSign(): VNode {
  return (
    <span class="differs-sign" role="img" aria-label="Differs between cases" title="Differs between cases">
      ≠
    </span>
  );
}

export function ArgumentTable({ table }: { table: Table }): VNode {
  const { header, rows } = table;
  const numeric = numericColumns(table);
  const differing = new Set(table.differingRows);
  const headsColumns = header === 'horizontal' || header === 'both';
  const headsRows = header === 'vertical' || header === 'both';

  const line = (cells: string[], row: number): VNode => (
    <tr class={differing.has(row) ? 'differs' : undefined}>
      {cells.map((text, column) => {
        const scope = headsColumns && row === 0 ? 'col' : headsRows && column === 0 ? 'row' : undefined;
        const Cell = scope && text ? 'th' : 'td';
        return (
          <Cell scope={text ? scope : undefined} class={numeric[column] ? 'numeric' : undefined}>
            {column === 0 && differing.has(row) && <DiffersSign />}
            <Found text={text} />
          </Cell>
        );
      })}
    </tr>
  );
  return (
    <Gradual items={rows}>
      {(shown) => (
        <Scrollable>
          <table class="data" aria-label={table.argument}>
            <tbody>{shown.map(line)}</tbody>
          </table>
        </Scrollable>
      )}
    </Gradual>
  );
}
