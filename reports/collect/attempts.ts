import type { TestResult, TestStep } from '@playwright/test/reporter';
import type { EvidenceRecord } from '../../framework/record/evidence.js';
import { LOG_ATTACHMENT_PREFIX, type AttachmentRecord, type ScenarioRecord } from '../../framework/record/record.js';
import { some } from '../model/building.js';
import type { Attachment, Attempt, Failure } from '../model/report-types.js';
import { attachmentOf, type Attached } from './attachments.js';
import type { Context } from './context.js';
import { entriesOf, playwrightSteps, type Claims } from './entries.js';
import { evidenceOf } from './evidence.js';
import { failureOf } from './failures.js';
import { bodyOf } from './read-records.js';
import { isTrace, traceOf } from './traces.js';

const MAX_LOG_LENGTH = 20_000;

/** Playwright writes `error-context` for coding agents. It repeats the error and the whole source file. */
function isForReaders({ name }: Attached): boolean {
  return !name.startsWith('_') && name !== 'error-context';
}

function isLog({ name, contentType }: Attached): boolean {
  return name.startsWith(LOG_ATTACHMENT_PREFIX) && contentType.startsWith('text/');
}

function endOf(text: string): string {
  return text.length > MAX_LOG_LENGTH ? `...\n${text.slice(-MAX_LOG_LENGTH).replace(/^.*\n(?=.)/, '')}` : text;
}

function logText(attached: Attached): string {
  try {
    return bodyOf(attached).toString();
  } catch {
    return 'The log was gone when the report was written.';
  }
}

export function attemptOf(
  result: TestResult,
  record: ScenarioRecord | undefined,
  evidence: EvidenceRecord[],
  context: Context,
): Attempt {
  const { clean } = context;
  const errors = new Map(result.errors.entries());
  const files = new Set(result.attachments.filter((attached) => !isTrace(attached)));
  // Without its record, nothing says that an attempt had no secrets.
  const attemptHasSecrets = record ? Boolean(record.secrets?.length) : context.hasSecrets;

  const takeError = (position: number): Failure[] => {
    const error = errors.get(position);
    errors.delete(position);
    return error ? [failureOf(error, context)] : [];
  };
  const takeFile = (attached: Attached | undefined, about?: AttachmentRecord): Attachment[] =>
    attached && files.delete(attached) ? [attachmentOf({ attached, record: about, attemptHasSecrets }, context)] : [];
  const claims: Claims = {
    errors: (positions) => some(positions?.flatMap(takeError)),
    attachments: (records) =>
      some(
        records?.flatMap((about) =>
          takeFile(
            result.attachments.find(({ name }) => name === about.name),
            about,
          ),
        ),
      ),
  };
  const claimError = ({ error }: TestStep): Failure[] | undefined =>
    error &&
    claims.errors(
      [...errors]
        .filter(([, { message }]) => message === error.message)
        .map(([at]) => at)
        .slice(0, 1),
    );

  const began: (number | undefined)[] = [];
  const entries =
    record?.entries.flatMap((entry) => {
      const shown = entriesOf([entry], claims, context);
      if (shown.length > 0) began.push(entry.kind === 'step' ? entry.span?.[0] : undefined);
      return shown;
    }) ?? playwrightSteps(result.steps, claimError, context);
  const unclaimed = [...files].filter(isForReaders);
  const wentWrong = result.status !== 'passed' && result.status !== 'skipped';
  const output = wentWrong ? [result.stdout, result.stderr].map((chunks) => chunks.join('')).join('') : '';
  return {
    status: result.status === 'timedOut' ? 'timed-out' : result.status,
    startedAt: result.startTime.toISOString(),
    duration: Math.max(0, Math.round(result.duration)),
    entries,
    errors: claims.errors([...errors.keys()]),
    attachments: some(unclaimed.filter((attached) => !isLog(attached)).flatMap((attached) => takeFile(attached))),
    logs: some(
      unclaimed.filter(isLog).map((log) => ({
        resource: clean(log.name.slice(LOG_ATTACHMENT_PREFIX.length)),
        text: endOf(clean(logText(log))),
      })),
    ),
    output: endOf(clean(output)) || undefined,
    traces: some(result.attachments.filter(isTrace).flatMap(({ path }) => (path ? traceOf(path, context) : []))),
    evidence: evidenceOf(evidence, began, context),
  };
}
