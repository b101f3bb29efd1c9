import type { VNode } from 'preact';
import { countOf, countsByKind, totalOf } from '../../model/kinds.js';
import { commitAddress, versionName } from '../../model/places.js';
import { readableDuration } from '../../model/queries.js';
import { projects, report, scenariosWithIds } from '../data/shown-report.js';
import { runResult } from '../data/run-result.js';
import { counted, figure, readableMoment } from '../data/words.js';
import { ExternalLink } from '../parts/external-link.js';
import { Icon } from '../parts/icon.js';
import { describeCounts, StatusIcon } from '../parts/status.js';
import { links } from '../route.js';
import { StatusChart, Trend } from './charts.js';
import { Cause, RunErrors } from './failures.js';
import {
  Changes,
  ListPanel,
  MarkCounts,
  NewlyFailing,
  Resources,
  Slowest,
  Stories,
  Warnings,
} from './overview-panels.js';

function runFacts(): string {
  const { startedAt, duration, shard, warmSince, slowerBy } = report.run;
  const named = projects.filter(Boolean).join(', ');
  const part = shard && `only shard ${shard.current} of ${shard.total}`;
  const warm = warmSince && `warm run, on resources up since ${readableMoment(warmSince)}`;
  const slow = slowerBy && `${slowerBy} times slower than usual`;
  return [readableMoment(startedAt), readableDuration(duration), slow, named, part, warm].filter(Boolean).join(' · ');
}

/** Playwright counts each case, project and repeat, so its figures are given beside ours. */
function testFacts(): string {
  const { didNotRun, ...others } = report.totals.tests;
  const counts = Object.entries({ ...others, 'did not run': didNotRun }).filter(([, count]) => count > 0);
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  const parts = counts.map(([name, count]) => `${figure(count)} ${name}`).join(', ');
  const known = countOf(report.totals, 'known-issue') > 0 ? ' (it counts a known issue as passed)' : '';
  return counted(total, 'Playwright test') + (parts && `: ${parts}`) + known;
}

function Tested(): VNode | null {
  const { source = {} } = report.run;
  const { commit, job } = source;
  if (!commit && !job) return null;
  return (
    <p>
      <ExternalLink href={commitAddress(source)}>{versionName(source)}</ExternalLink>
      {commit && job && ' · '}
      <ExternalLink href={job?.url}>{job?.name}</ExternalLink>
    </p>
  );
}

function OtherTests(): VNode[] {
  return countsByKind(report.totals)
    .filter(([kind]) => kind !== 'scenario')
    .map(([kind, counts]) => <p>{`${counted(totalOf(counts), kind)}: ${describeCounts(counts)}`}</p>);
}

function Summary(): VNode {
  return (
    <div class="card summary" data-status={runResult.status}>
      <div class="verdict">
        <StatusIcon status={runResult.status} silent />
        <div>
          <h1 tabIndex={-1}>{runResult.headline}</h1>
          <p>{runFacts()}</p>
          <Tested />
          <OtherTests />
          <p>{testFacts()}</p>
          <p class="facts">
            <MarkCounts />
          </p>
        </div>
      </div>
      <StatusChart counts={report.totals.scenarios} />
      {report.trend.length > 1 && <Trend points={report.trend} startedAt={report.run.startedAt} />}
    </div>
  );
}

export function OverviewPage(): VNode {
  const isNew = ({ scenarios }: { scenarios: string[] }): number =>
    Number(scenariosWithIds(scenarios).some(({ marks }) => marks?.includes('newly-failing')));
  const causes = report.failureGroups.toSorted((a, b) => isNew(b) - isNew(a));
  return (
    <>
      <Summary />
      {report.run.notices?.map((notice) => (
        <p class="warning notice" role="note">
          <Icon name="warning" />
          <span>{notice}</span>
        </p>
      ))}
      <RunErrors />
      <ListPanel title="What broke" items={causes} aside={<a href={links.page('failures')}>All failures</a>}>
        {(group) => <Cause group={group} listed />}
      </ListPanel>
      <div class="panels">
        <NewlyFailing />
        <Changes />
        <Warnings />
        <Stories />
        <Slowest />
        <Resources />
      </div>
    </>
  );
}
