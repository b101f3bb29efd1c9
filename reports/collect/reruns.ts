/** A run with `--last-failed` can be merged with the run that it repeats. Its tests then count as retries. */
import type { TestCase } from '@playwright/test/reporter';
import { isOfRerun } from '../../framework/record/run-metadata.js';
import { targetOf } from '../model/queries.js';
import type { Execution } from '../model/report-types.js';

export function isRerun(test: TestCase): boolean {
  return isOfRerun(test.parent.project()?.metadata);
}

function followedBy(first: Execution, again: Execution): Execution {
  const attempts = [...first.attempts, ...again.attempts];
  if (first.detail === 'did-not-run' || again.status === 'failed') return { ...again, attempts, reran: true };
  const recovered = again.status === 'passed' || again.status === 'flaky';
  return recovered ? { ...first, status: 'flaky', detail: undefined, attempts, reran: true } : first;
}

/** @param all The executions of one case, those of reruns in the order in which they ran. */
export function withRerunsFolded(all: { test: TestCase; execution: Execution }[]): Execution[] {
  const folded = all.filter(({ test }) => !isRerun(test)).map(({ execution }) => execution);
  for (const { execution: again } of all.filter(({ test }) => isRerun(test))) {
    const twins = folded.filter((first) => targetOf(first) === targetOf(again) && first.repeat === again.repeat);
    const first = twins.find(
      ({ status, detail }) => ['failed', 'interrupted'].includes(status) || detail === 'did-not-run',
    );
    if (first) folded[folded.indexOf(first)] = followedBy(first, again);
    // A setup test runs again although it passed.
    else if (!twins.some(({ status }) => status === again.status)) folded.push(again);
  }
  return folded;
}
