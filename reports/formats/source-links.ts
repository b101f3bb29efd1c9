/** The commit and the job of a run, in Markdown. */
import { commitAddress, commitsAddress, shortCommit, versionName } from '../model/places.js';
import type { Run, Scenario } from '../model/report-types.js';
import { escaped, link } from './markdown-syntax.js';

export function sourceLine({ source = {} }: Run): string[] {
  const { commit, job } = source;
  const parts = [commit && link(versionName(source), commitAddress(source)), job && link(job.name, job.url)].filter(
    Boolean,
  );
  return parts.length > 0 ? [parts.join(' · ')] : [];
}

export function lastPassLine({ lastPassedAt }: Scenario, { source }: Run): string[] {
  if (!lastPassedAt) return [];
  if (lastPassedAt === source?.commit) return ['It last passed at this same commit.'];
  const address = commitsAddress(lastPassedAt, source);
  return [
    `It last passed at ${escaped(shortCommit(lastPassedAt))}${address ? `: ${link('the commits since', address)}` : ''}.`,
  ];
}
