import type { EvidenceRecord } from '../../framework/record/evidence.js';
import { flag, some } from '../model/building.js';
import type { ChangedTable, Event, Evidence } from '../model/report-types.js';
import type { Context } from './context.js';

/**
 * Joins what the page, the services and the mail each told.
 * @param beginnings When each of the attempt's entries began, if it ran.
 */
export function evidenceOf(
  records: EvidenceRecord[],
  beginnings: (number | undefined)[],
  { clean }: Context,
): Evidence | undefined {
  if (records.length === 0) return undefined;
  const events = records
    .flatMap((record) => record.events ?? [])
    .sort((a, b) => a.time - b.time)
    .map(({ time, kind, source, text, error }, _, [first]): Event => {
      const step = beginnings.findLastIndex((began) => began !== undefined && began <= time);
      const at = Math.round(time - Math.min(first?.time ?? time, beginnings.find(Boolean) ?? time));
      return {
        at,
        step: step < 0 ? undefined : step,
        kind,
        source: clean(source),
        text: clean(text),
        error: flag(error),
      };
    });
  const cells = (row?: (string | null)[]): typeof row => row?.map((cell) => cell && clean(cell));
  const tables = records
    .flatMap((record) => record.tables ?? [])
    .map(({ resource, table, added, changed, deleted, columns, rows }): ChangedTable => ({
      resource: clean(resource),
      table: clean(table),
      added,
      changed,
      deleted,
      columns: columns.map((name) => clean(name)),
      rows: rows.map(({ before, after }) => ({ before: cells(before), after: cells(after) })),
    }));
  return {
    events: some(events),
    moreEvents: records.reduce((sum, { moreEvents = 0 }) => sum + moreEvents, 0) || undefined,
    tables: some(tables),
    notes: some(records.flatMap(({ note }) => clean(note) ?? [])),
  };
}
