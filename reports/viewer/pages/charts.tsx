import type { VNode } from 'preact';
import { readableDuration } from '../../model/queries.js';
import type { StatusCounts, TrendPoint } from '../../model/report-types.js';
import { totalOf } from '../../model/kinds.js';
import { runResult, runResultOf } from '../data/run-result.js';
import { figure, readableMoment, STATUS_NAMES } from '../data/words.js';
import { describeCounts, presentIn, Segments, StatusIcon } from '../parts/status.js';
import { links } from '../route.js';

/** Of a circle of 100: one failure among thousands must still be seen. */
const LEAST_ARC = 2;

function Ring({ counts }: { counts: StatusCounts }): VNode {
  const present = presentIn(counts);
  const gap = present.length > 1 ? 0.8 : 0;
  const shared = 100 - present.length * LEAST_ARC;
  let start = 0;
  const arcs = present.map((status) => {
    const length = LEAST_ARC + (shared * (counts[status] ?? 0)) / totalOf(counts);
    const offset = start;
    start += length;
    return (
      <circle
        data-status={status}
        r="44"
        pathLength={100}
        stroke-dasharray={`${length - gap} 100`}
        stroke-dashoffset={-offset}
      />
    );
  });
  return (
    <div class="ring" role="img" aria-label={`Scenarios: ${describeCounts(counts)}`}>
      <svg viewBox="-50 -50 100 100">{arcs.length > 0 ? arcs : <circle data-status="skipped" r="44" />}</svg>
      <strong>{figure(totalOf(counts))}</strong>
      <small>{totalOf(counts) === 1 ? 'scenario' : 'scenarios'}</small>
    </div>
  );
}

export function StatusChart({ counts }: { counts: StatusCounts }): VNode {
  return (
    <div class="status-chart" data-run={runResult.status}>
      <Ring counts={counts} />
      <ul aria-label="Totals">
        {presentIn(counts).map((status) => (
          <li>
            <a href={links.page('scenarios', { status })}>
              <StatusIcon status={status} silent />
              <span class="grow">{STATUS_NAMES[status]}</span> <strong>{figure(counts[status] ?? 0)}</strong>
            </a>
          </li>
        ))}
      </ul>
    </div>
  );
}

const MOST_RUNS = 20;

/** A narrowed or incomplete run is not remembered, so the last point may be an earlier run's. */
export function Trend({ points, startedAt }: { points: TrendPoint[]; startedAt: string }): VNode {
  const shown = points.slice(-MOST_RUNS);
  const hasThisRun = shown.at(-1)?.startedAt === startedAt;
  const highest = Math.max(1, ...shown.map(({ scenarios }) => totalOf(scenarios)));
  return (
    <div class="trend" data-has-this-run={hasThisRun || undefined}>
      <p class="eyebrow">{hasThisRun ? `Last ${shown.length} runs` : `${shown.length} runs before this one`}</p>
      <ol aria-label="Trend">
        {shown.map((point) => {
          const { status, label } = runResultOf(point, point);
          const told = `${readableMoment(point.startedAt)}: ${label}. ${describeCounts(point.scenarios)}, in ${readableDuration(point.duration)}`;
          return (
            <li data-run={status}>
              <div role="img" aria-label={told} title={told}>
                <span class="column" style={{ height: `calc((100% - 18px) * ${totalOf(point.scenarios) / highest})` }}>
                  <Segments counts={point.scenarios} />
                </span>
                <StatusIcon status={status} silent />
              </div>
            </li>
          );
        })}
      </ol>
    </div>
  );
}
