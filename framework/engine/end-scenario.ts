/** The end of an attempt at a scenario: it is judged, and the record is made to tell the same. */
import { plainMessageOf } from '../playwright/failures.js';
import type { Entry } from '../record/record.js';
import { isDryRun } from '../support/command-line.js';
import type { Recording } from './attempt-recording.js';
import { addEvidence, failedRecordingOf } from './evidence/add-evidence.js';
import { checkHasThen } from './honesty/checks.js';
import { firstLooseEnd } from './honesty/loose-ends.js';
import { knownIssuesOf } from './verdict/known-issue.js';

/** @param tried It is a pending scenario that was run. */
export async function endScenario(recording: Recording, tried: boolean): Promise<void> {
  const { testInfo, ledger, entries } = recording;
  await ledger.hearWitnesses();
  if (testInfo.status === 'passed' && !recording.pending) checkHasThen(recording);

  const hasPendingStep = entries.some((entry) => entry.kind === 'step' && entry.status === 'pending');
  const reasons = tried ? reasonsIn(recording) : undefined;
  const { result, link } = await ledger.settle({
    incomplete: tried ? hasPendingStep : !!recording.pending || isDryRun(),
    tried: !tried ? 'no' : entries.length ? 'with steps' : 'without steps',
    knownIssues: knownIssuesOf(testInfo),
    hasLooseEnds: () => !!firstLooseEnd(recording),
  });

  if (result === 'incomplete') {
    const description = recording.pending ? (recording.pending.reason ?? 'Pending') : 'Dry run';
    testInfo.annotations.push({ type: 'skip', description });
  }
  if (result === 'still pending' && reasons) showFailuresAsPending(recording, reasons);
  if (result === 'known issue' && link) {
    recording.knownIssue = link;
    testInfo.annotations.push({ type: 'known issue', description: recording.mask(link) });
  }
  if (failedRecordingOf(testInfo))
    addEvidence(recording, { events: recording.pages.events, moreEvents: recording.pages.dropped });
  recording.close();
}

interface Reasons {
  ofScenario?: string;
  ofSteps: Map<Entry, string | undefined>;
}

/** The first line of the first error. A scenario that is still pending keeps no more of its errors. */
function reasonsIn({ testInfo, ledger, entries }: Recording): Reasons {
  const reasonIn = ([error]: typeof testInfo.errors): string | undefined =>
    error && plainMessageOf(error).split('\n')[0];
  const steps = entries.filter((entry) => entry.kind === 'step');
  return {
    ofScenario: reasonIn(testInfo.errors),
    ofSteps: new Map(steps.map((step) => [step, reasonIn(ledger.errors.of(step))])),
  };
}

function showFailuresAsPending(recording: Recording, { ofScenario, ofSteps }: Reasons): void {
  const { entries } = recording;
  const show = (entry: Entry): void => {
    if (entry.kind !== 'step' || entry.status !== 'failed') return;
    entry.status = 'pending';
    entry.reason = ofSteps.get(entry);
    entry.steps?.forEach(show);
  };
  entries.forEach(show);
  entries.splice(0, Infinity, ...entries.filter(({ kind }) => kind !== 'hook'));
  recording.markPending(ofScenario);
}
