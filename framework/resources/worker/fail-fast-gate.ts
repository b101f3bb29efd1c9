/** `failFast` in a worker: it asks the host before each Given step, and tells it the outcome. */
import { relative } from 'node:path';
import { inspect } from 'node:util';
import type { TestInfo, TestInfoError } from '@playwright/test';
import { Link } from '../../channel/link.js';
import type { Recording } from '../../engine/attempt-recording.js';
import { type Call, titleOf } from '../../engine/call.js';
import type { StepGate } from '../../engine/step-gate.js';
import { plainMessageOf } from '../../playwright/failures.js';
import { counted } from '../../support/counted.js';
import { withoutIncidentals } from '../../wording/incidentals.js';
import { textOf } from '../../wording/sentence.js';
import { HOST_VARIABLE, type HostCalls, type HostNotice } from '../host/calls.js';
import type { Reach, StepFailure } from '../host/fail-fast-streaks.js';

const LINES_QUOTED = 6;
const SCENARIOS_NAMED = 5;
const LONGEST_MESSAGE = 4000;

/** Gives the `after` of a valid option. */
export function checkFailFast(option: unknown): number | undefined {
  if (option === undefined) return undefined;
  const { after, ...others } = (option ?? {}) as { after?: unknown };
  if (Number.isInteger(after) && Number(after) >= 1 && !Object.keys(others).length) return Number(after);
  throw new TypeError(
    `The option \`failFast\` takes a number of scenarios, 1 or more, as in { after: 3 }, but it is ${inspect(option)}.`,
  );
}

let link: Link<HostCalls, HostNotice> | undefined;

/** Without an answer, every step is tried. */
async function ask<M extends keyof HostCalls>(
  method: M,
  request: Parameters<HostCalls[M]>[0],
): Promise<ReturnType<HostCalls[M]> | undefined> {
  const address = process.env[HOST_VARIABLE];
  const ignore = (): undefined => undefined;
  if (address)
    link ??= new Link<HostCalls, HostNotice>(address, { onNotice: ignore, onClose: ignore, whenGone: '' }).unref();
  return link?.call(method, request).catch(ignore);
}

export const failFastGate: StepGate = async (recording, call) => {
  const { entry } = call;
  const { testInfo, ledger } = recording;
  // The failure of a pending scenario counts as pending, which a step that was not tried must never bring about.
  if (entry.phase !== 'given' || call.problem || call.expectsError || recording.pending) return undefined;
  const sentence = recording.mask(textOf(entry.words));
  const step = JSON.stringify([testInfo.project.name, entry.definition ?? sentence]);
  const reach: Reach = { step, sentence, scenario: testInfo.testId };

  const earlier = await ask('reasonsToSpare', reach);
  if (earlier) {
    ledger.note({ untried: true });
    call.problem = notTried(entry.definition ?? `"${titleOf(recording, entry)}"`, earlier);
    return undefined;
  }
  return (outcome) => {
    const [error] = ledger.errors.of(entry);
    if (outcome === 'passed') void ask('stepPassed', { step });
    else if (error) {
      // A known or expected failure must not make other scenarios fail untried.
      ledger.tellAfterVerdict(async ({ failsTheRun }) => {
        if (failsTheRun) await ask('stepFailed', { ...reach, ...describe(recording, call, error) });
      });
    }
  };
};

function describe(recording: Recording, { entry }: Call, error: TestInfoError): Omit<StepFailure, keyof Reach> {
  const message = recording.mask(plainMessageOf(error)).slice(0, LONGEST_MESSAGE);
  // A call log grows with each retry of the action, and its first line says what it waited for.
  const gist = message.replace(/(^Call log:\n.*)[^]*/m, '$1');
  const values = entry.words.flatMap((word) => (word.argument !== undefined ? valuesIn(word.text) : []));
  const general = withoutIncidentals(gist)
    .split(/([\p{L}\p{N}]+)/u)
    .map((part) => (values.includes(part) || part.toLowerCase() === entry.actor?.toLowerCase() ? '#' : part));
  return { likeness: general.join('').replace(/#(\W{0,2}#)+/g, '#'), where: whereIs(recording), message: gist };
}

function valuesIn(text: string): string[] {
  return text.match(/[\p{L}\p{N}]+/gu) ?? [];
}

function whereIs(recording: Recording): string {
  const { title, file, line, config }: TestInfo = recording.testInfo;
  return `${recording.mask(title)} (${relative(config.rootDir, file)}:${line})`;
}

function notTried(step: string, failures: StepFailure[]): Error {
  const lines = failures[0]?.message.split('\n').filter((line) => line.trim()) ?? [];
  return new Error(
    [
      `${step} was not tried: it failed alike in ${counted(failures.length, 'scenario')} running, and failFast is on.`,
      ...failures.slice(0, SCENARIOS_NAMED).map(({ where }) => `  - ${where}`),
      'The first of them failed with:',
      ...lines.slice(0, LINES_QUOTED).map((line) => `  | ${line}`),
    ].join('\n'),
  );
}
