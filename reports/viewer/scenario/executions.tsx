import type { VNode } from 'preact';
import { useContext } from 'preact/hooks';
import { ticketOf, type FailedTest } from '../../formats/ticket.js';
import { decisiveAttempt, passedOnRetry, readableDuration, shownExecution, targetOf } from '../../model/queries.js';
import type { Attempt, Case, Execution, Status } from '../../model/report-types.js';
import { Printing, ShownScenario } from '../context.js';
import { durationOf } from '../data/scenarios.js';
import { report } from '../data/shown-report.js';
import { projectName } from '../data/words.js';
import { Command } from '../parts/command.js';
import { Disclosure } from '../parts/disclosure.js';
import { StatusIcon } from '../parts/status.js';
import { Tabs } from '../parts/tabs.js';
import { Attachments, LongText } from './attachments.js';
import { EvidenceView } from './evidence.js';
import { Failures } from './failure.js';
import { firstFailedStep, Steps } from './steps.js';
import { TraceView } from './trace.js';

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
  const evidence = attempt.evidence && <EvidenceView evidence={attempt.evidence} entries={entries} />;
  return (
    <>
      {entries.length > 0 && <Steps entries={entries} outermost evidence={evidence} />}
      {errors.length > 0 && (
        <div class="outside">
          {entries.length > 0 && <p class="eyebrow">Outside any step</p>}
          <Failures failures={errors} />
        </div>
      )}
      <div class="evidence">
        {!firstFailedStep(entries) && evidence}
        <Attachments attachments={attachments} showAll />
        {logs.map(({ resource, text }) => (
          <Disclosure summary={`Log of ${resource}`} open={logs.length === 1 && !attempt.evidence?.events}>
            <LongText text={text} fromEnd />
          </Disclosure>
        ))}
        {output && (
          <Disclosure summary="Console output">
            <LongText text={output} fromEnd />
          </Disclosure>
        )}
        {traces.map((trace) => (
          <TraceView trace={trace} />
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
  const { status, detail, reason, attempts, reran } = execution;
  // The scenario tells of its known issues.
  if (status === 'known-issue') return '';
  const lead = { pending: 'Pending', skipped: 'Skipped', 'expected-failure': 'Expected to fail' }[status as string];
  const why = reason ? `${lead ?? 'Note'}: ${reason}` : !detail && lead && `${lead}.`;
  const retried =
    status === 'flaky' &&
    (passedOnRetry(execution)
      ? `It failed at first, and passed ${reran ? 'in a rerun' : `on attempt ${attempts.length}`}.`
      : 'It failed, and no retry passed.');
  const stopped = status === 'interrupted' && 'The run was stopped before it finished.';
  return [detail && DETAILS[detail], why, retried, stopped].filter(Boolean).join(' ');
}

function Ticket({ one, execution }: Omit<FailedTest, 'scenario'>): VNode | undefined {
  const scenario = useContext(ShownScenario);
  return scenario && <Command label="Markdown" text={ticketOf({ scenario, one, execution }, report)} />;
}

function ExecutionView({ one, execution }: Omit<FailedTest, 'scenario'>): VNode {
  const printing = useContext(Printing);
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
      {!printing && (status === 'failed' || status === 'flaky') && (
        <Disclosure summary="Text for a ticket or a coding assistant">
          <Ticket one={one} execution={execution} />
        </Disclosure>
      )}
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
      content: <ExecutionView one={of} execution={execution} />,
    };
  });
  return <Tabs label="Projects" tabs={tabs} first={worst && of.executions.indexOf(worst)} />;
}
