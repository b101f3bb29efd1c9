/** How the page, the services and the mail add to what is known about a failed scenario. */
import type { TestInfo } from '@playwright/test';
import { EVIDENCE_ATTACHMENT, type EvidenceRecord } from '../../record/evidence.js';
import { RECORD_VERSION, type Span } from '../../record/record.js';
import { attachJson, type Recording, recordingOf } from '../attempt-recording.js';

const LONGEST_EVENT = 1000;
const LONGEST_CELL = 200;

/** The recording of a scenario that has failed. Nothing is gathered for any other test. */
export function failedRecordingOf(testInfo: TestInfo): Recording | undefined {
  return testInfo.status === 'failed' || testInfo.status === 'timedOut' ? recordingOf(testInfo) : undefined;
}

export function failedSpansOf({ spans }: Recording): Span[] {
  return [...spans].flatMap(([entry, span]) => (entry.status === 'failed' ? [span] : []));
}

export function addEvidence(recording: Recording, { events, tables, ...rest }: Omit<EvidenceRecord, 'version'>): void {
  if (!events?.length && !tables?.length && !rest.note) return;
  // Half of a secret could not be masked any more.
  const shortened = (text: string, most: number): string => {
    const masked = recording.mask(text);
    return masked.length > most ? `${masked.slice(0, most)}...` : masked;
  };
  const cells = (row?: (string | null)[]): typeof row => row?.map((cell) => cell && shortened(cell, LONGEST_CELL));
  const record: EvidenceRecord = {
    version: RECORD_VERSION,
    ...rest,
    events: events?.map((event) => ({ ...event, text: shortened(event.text, LONGEST_EVENT) })),
    tables: tables?.map((table) => ({
      ...table,
      rows: table.rows.map(({ before, after }) => ({ before: cells(before), after: cells(after) })),
    })),
  };
  attachJson(recording.testInfo, EVIDENCE_ATTACHMENT, record);
}
