/** How the viewer words what the model holds. */
import { nounFor } from '../../../framework/support/counted.js';
import { capitalised } from '../../model/queries.js';
import type { HistoryMark, Status, Tag } from '../../model/report-types.js';
import { report } from './shown-report.js';

export const STATUS_NAMES: Record<Status, string> = {
  failed: 'Failed',
  interrupted: 'Interrupted',
  flaky: 'Flaky',
  'known-issue': 'Known issue',
  pending: 'Pending',
  skipped: 'Skipped',
  'expected-failure': 'Expected failure',
  passed: 'Passed',
};

export const MARK_NAMES: Record<HistoryMark, string> = {
  'newly-failing': 'Newly failing',
  fixed: 'Fixed',
  flaky: 'Flaky lately',
  slower: 'Much slower',
  new: 'New',
};

/** Puts `item 9` before `item 10`. */
export const collator = new Intl.Collator('en', { numeric: true });

export function figure(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** With thousands set apart, which a page has the room for. */
export function counted(count: number, one: string, many?: string): string {
  return `${figure(count)} ${nounFor(count, one, many)}`;
}

export function keywordText(keyword: string): string {
  return capitalised(Object.hasOwn(report.keywords, keyword) ? String(report.keywords[keyword]) : keyword);
}

export function projectName(project = ''): string {
  return project || 'default';
}

export function tagName({ name, value }: Tag): string {
  return value === undefined ? name : `${name}: ${value}`;
}

const moments = new Intl.DateTimeFormat('en-GB', {
  day: 'numeric',
  month: 'short',
  year: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
  timeZoneName: 'short',
});

/** In the reader's time zone. */
export function readableMoment(iso: string): string {
  const moment = new Date(iso);
  return Number.isNaN(moment.getTime()) ? iso : moments.format(moment);
}

export function readableSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999_500 ? `${Math.round(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
