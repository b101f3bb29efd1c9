import type { ComponentChildren, VNode } from 'preact';
import { allSteps, readableDuration } from '../../model/queries.js';
import type { Entry, Hook, Step } from '../../model/report-types.js';
import { report } from '../data/shown-report.js';
import { counted, STATUS_NAMES } from '../data/words.js';
import { Badge } from '../parts/badge.js';
import { useOpen } from '../parts/disclosure.js';
import { Gradual } from '../parts/gradual.js';
import { Icon } from '../parts/icon.js';
import { Markdown } from '../parts/markdown.js';
import { StatusIcon } from '../parts/status.js';
import { ArgumentTable, DiffersSign } from './argument-table.js';
import { Attachments } from './attachments.js';
import { Failures } from './failure.js';
import { Keyword, Words } from './sentence.js';

function StepLine({ step, children }: { step: Step; children?: ComponentChildren }): VNode {
  // A dry run skips every step, and the scenario says so once.
  const status = report.run.dryRun && step.status === 'skipped' ? undefined : step.status;
  const { steps = [], tables = [], errors = [], attachments = [], description, duration = 0 } = step;
  const [open, toggle] = useOpen(steps.length <= 8 || allSteps(steps).some((inner) => inner.status === 'failed'));
  const nested = open && steps.length > 0;
  const hasMore = nested || Boolean(description ?? children) || tables.length + errors.length + attachments.length > 0;
  return (
    <li class="step" data-status={status}>
      <div class="step-line">
        <Keyword keyword={step.keyword} />
        <span class="sentence">
          {step.differs && <DiffersSign />}
          <Words words={step.words} />
          {step.comment && <span class="comment"> [{step.comment}]</span>}
          {step.hidden && <Badge>hidden step</Badge>}
          {step.reason && <span class="comment"> ({step.reason})</span>}
          {steps.length > 0 && (
            <button class="nested-toggle" aria-expanded={open} onClick={toggle}>
              <Icon name="chevron" />
              {counted(steps.length, 'step')}
            </button>
          )}
        </span>
        <span class="step-end">
          {status && status !== 'passed' && (
            <span class="status-label" data-status={status}>
              <StatusIcon status={status} silent />
              {STATUS_NAMES[status].toLowerCase()}
            </span>
          )}
          {duration > 0 && <span class="duration">{readableDuration(duration)}</span>}
        </span>
      </div>
      {hasMore && (
        <div class="step-more">
          {description && <Markdown text={description} />}
          {tables.map((table) => (
            <ArgumentTable table={table} />
          ))}
          {nested && <Steps entries={steps} />}
          <Failures failures={errors} />
          {children}
          <Attachments attachments={attachments} />
        </div>
      )}
    </li>
  );
}

function HookLine({ hook }: { hook: Hook }): VNode {
  const { title, ...evidence } = hook;
  return <StepLine step={{ ...evidence, kind: 'step', status: 'failed', words: [title] }} />;
}

function isBackground(entry: Entry | undefined): boolean {
  return entry?.kind === 'step' && entry.background === true;
}

/** Steps of a `beforeEach` get a heading, and the scenario's own then need one too. */
function partAt(entries: readonly Entry[], index: number): string | undefined {
  const [before, here] = [isBackground(entries[index - 1]), isBackground(entries[index])];
  if (before === here || entries[index]?.kind !== 'step') return undefined;
  return here ? 'Background' : 'Scenario';
}

export function firstFailedStep(entries: Entry[]): Entry | undefined {
  return entries.find((entry) => entry.kind === 'step' && entry.status === 'failed');
}

interface Props {
  entries: Entry[];
  outermost?: boolean;
  /** Goes under the first step that failed. */
  evidence?: VNode;
}

export function Steps({ entries, outermost, evidence }: Props): VNode {
  const failedAt = entries.findLastIndex(
    (entry) => entry.kind === 'hook' || (entry.kind === 'step' && entry.status === 'failed'),
  );
  const explained = firstFailedStep(entries);
  return (
    <Gradual items={entries} first={Math.max(200, failedAt + 1)}>
      {(shown) => (
        <ol class="steps">
          {shown.map((entry, index) => {
            const part = outermost && partAt(entries, index);
            return (
              <>
                {part && <li class="part eyebrow">{part}</li>}
                {entry.kind === 'section' && <li class="section">{entry.title}</li>}
                {entry.kind === 'hook' && <HookLine hook={entry} />}
                {entry.kind === 'step' && (
                  <StepLine step={entry}>{entry === explained ? evidence : undefined}</StepLine>
                )}
              </>
            );
          })}
        </ol>
      )}
    </Gradual>
  );
}
