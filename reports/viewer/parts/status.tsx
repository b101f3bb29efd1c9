import type { VNode } from 'preact';
import { countStatuses } from '../../model/building.js';
import { STATUSES } from '../../model/queries.js';
import type { Scenario, Status, StatusCounts } from '../../model/report-types.js';
import { figure, MARK_NAMES, STATUS_NAMES } from '../data/words.js';
import { Badge } from './badge.js';

const DISC = 'M15 8A7 7 0 1 1 1 8a7 7 0 0 1 14 0z';
const RING = 'M14.3 8A6.3 6.3 0 1 1 1.7 8a6.3 6.3 0 0 1 12.6 0z';

/** Each status has a shape of its own, so that colour is never the only sign. */
const SHAPES: Record<Status, { solid?: string; sign: string }> = {
  failed: { solid: 'M5 .9h6L15.1 5v6L11 15.1H5L.9 11V5z', sign: 'm5.5 5.5 5 5m0-5-5 5' },
  interrupted: { solid: 'M1.6 1.6h12.8v12.8H1.6z', sign: 'M6.2 5.3v5.4m3.6-5.4v5.4' },
  flaky: { solid: 'M8 .4 15.6 8 8 15.6.4 8z', sign: 'M8 4.8v3.6m0 2.6v.1' },
  'known-issue': { sign: 'M3.5 14.5v-13m0 1h10l-2.5 3.3 2.5 3.3h-10' },
  pending: { sign: `${RING}M8 4.8V8l2.1 1.4` },
  skipped: { sign: `${RING}M5.3 8h5.4` },
  'expected-failure': { sign: `${RING}M5.9 5.9l4.2 4.2m0-4.2-4.2 4.2` },
  passed: { solid: DISC, sign: 'm5 8.3 2.1 2.1L11 6' },
};

/** `silent` is for an icon that has its meaning in words beside it. */
export function StatusIcon({ status, silent }: { status: Status; silent?: boolean }): VNode {
  const { solid, sign } = SHAPES[status];
  const name = silent ? { 'aria-hidden': true } : ({ role: 'img', 'aria-label': STATUS_NAMES[status] } as const);
  return (
    <svg class="status-icon" data-status={status} viewBox="0 0 16 16" {...name}>
      {solid && <path class="solid" d={solid} />}
      <path d={sign} />
    </svg>
  );
}

export function StatusLabel({ status, label = STATUS_NAMES[status] }: { status: Status; label?: string }): VNode {
  return (
    <span class="status-label" data-status={status}>
      <StatusIcon status={status} silent />
      {label}
    </span>
  );
}

export function presentIn(counts: StatusCounts): Status[] {
  return STATUSES.filter((status) => counts[status]);
}

export function describeCounts(counts: StatusCounts): string {
  const parts = presentIn(counts).map(
    (status) => `${figure(counts[status] ?? 0)} ${STATUS_NAMES[status].toLowerCase()}`,
  );
  return parts.join(', ') || 'no scenarios';
}

export function Segments({ counts }: { counts: StatusCounts }): VNode[] {
  return presentIn(counts).map((status) => <i data-status={status} style={{ flexGrow: counts[status] }} />);
}

/** How many have each status, as figures with icons, and with `bar` as a bar too. */
export function Tally({ of, bar }: { of: readonly { status: Status }[]; bar?: boolean }): VNode {
  const counts = countStatuses(of);
  return (
    <span class="tally" role="img" aria-label={describeCounts(counts)} title={describeCounts(counts)}>
      {presentIn(counts).map((status) => (
        <span>
          <StatusIcon status={status} silent />
          {figure(counts[status] ?? 0)}
        </span>
      ))}
      {bar && (
        <span class="bar">
          <Segments counts={counts} />
        </span>
      )}
    </span>
  );
}

export function Marks({ scenario }: { scenario: Scenario }): VNode[] {
  return (scenario.marks ?? []).map((mark) => <Badge mark={mark}>{MARK_NAMES[mark]}</Badge>);
}
