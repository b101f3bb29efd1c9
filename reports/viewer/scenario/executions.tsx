import type { VNode } from 'preact';
import { decisiveAttempt, passedOnRetry, readableDuration, shownExecution, targetOf } from '../../model/queries.js';
import type { Attempt, Case, Execution, Status } from '../../model/report-types.js';
import { durationOf } from '../data/scenarios.js';
import { projectName } from '../data/words.js';
import { Command } from '../parts/command.js';
import { Disclosure } from '../parts/disclosure.js';
import { StatusIcon } from '../parts/status.js';
import { Tabs } from '../parts/tabs.js';
import { Attachments, LongText } from './attachments.js';
import { Failures } from './failure.js';
import { Steps } from './steps.js';

const DETAILS: Record<NonNullable<Execution['detail']>, string> = {
  'timed-out': 'It timed out.',
  'unexpected-pass': 'It was expected to fail, but passed.',
  'did-not-run': 'It did not run.',
  'dry-run': 'Dry run: no step ran.',
};

function statusOfAttempt({ status }: Attempt): Status {
  return status === 'timed-out' ? 'failed' : status;
}

function AttemptView({ attempt }: { attempt: Attempt }): VNode {
  const { entries, errors = [], attachments = [], logs = [], output, traces = [] } = attempt;
  return (
    <>
      {entries.length > 0 && <Steps entries={entries} outermost />}
      {errors.length > 0 && (
        <div class="outside">
          {entries.length > 0 && <p class="eyebrow">Outside any step</p>}
          <Failures failures={errors} />
        </div>
      )}
      <div class="evidence">
        <Attachments attachments={attachments} showAll />
        {logs.map(({ resource, text }) => (
          <Disclosure summary={`Log of ${resource}`} open={logs.length === 1}>
            <LongText text={text} fromEnd />
          </Disclosure>
        ))}
        {output && (
          <Disclosure summary="Console output">
            <LongText text={output} fromEnd />
          </Disclosure>
        )}
        {traces.map(({ command }) => (
          <Command label="Open the trace" text={command} />
        ))}
      </div>
    </>
  );
}

function TabTitle({ status, name, duration }: { status: Status; name: string; duration: number }): VNode {
  return (
    <>
      <StatusIcon status={status} />
      {name}
      <span class="duration">{readableDuration(duration)}</span>
    </>
  );
}

function noteOn(execution: Execution): string {
  const { status, detail, reason, attempts } = execution;
  const lead = { pending: 'Pending', skipped: 'Skipped', 'expected-failure': 'Expected to fail' }[status as string];
  const why = reason ? `${lead ?? 'Note'}: ${reason}` : !detail && lead && `${lead}.`;
  const retried =
    status === 'flaky' &&
    (passedOnRetry(execution)
      ? `It failed at first, and passed on attempt ${attempts.length}.`
      : 'It failed, and no retry passed.');
  const stopped = status === 'interrupted' && 'The run was stopped before it finished.';
  return [detail && DETAILS[detail], why, retried, stopped].filter(Boolean).join(' ');
}

function ExecutionView({ execution }: { execution: Execution }): VNode {
  const { attempts, status, rerun } = execution;
  const note = noteOn(execution);
  const telling = attempts.findLast((attempt) => statusOfAttempt(attempt) === 'failed') ?? decisiveAttempt(execution);
  const tabs = attempts.map((attempt, index) => ({
    title: <TabTitle status={statusOfAttempt(attempt)} name={`Attempt ${index + 1}`} duration={attempt.duration} />,
    content: <AttemptView attempt={attempt} />,
  }));
  return (
    <>
      {note && (
        <p class="note" data-status={status}>
          {note}
        </p>
      )}
      <Tabs label="Attempts" tabs={tabs} first={telling && attempts.indexOf(telling)} />
      {rerun && <Command label="Run it again" text={rerun} />}
    </>
  );
}

/** What one case did in each project and repeat. It starts at the worst. */
export function Executions({ of }: { of: Case }): VNode {
  const worst = shownExecution(of);
  const tabs = of.executions.map((execution) => {
    const { repeat, status } = execution;
    const project = targetOf(execution);
    const name = repeat ? [project, `repeat ${repeat}`].filter(Boolean).join(', ') : projectName(project);
    return {
      title: <TabTitle status={status} name={name} duration={durationOf([execution])} />,
      content: <ExecutionView execution={execution} />,
    };
  });
  return <Tabs label="Projects" tabs={tabs} first={worst && of.executions.indexOf(worst)} />;
}
