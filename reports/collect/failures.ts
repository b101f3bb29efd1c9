import type { TestError } from '@playwright/test/reporter';
import { some } from '../model/building.js';
import { joined } from '../model/places.js';
import type { DiffLine, Failure } from '../model/report-types.js';
import { fromRootDir, playwrightLine, type Context } from './context.js';

const MAX_MESSAGE_LENGTH = 50_000;
const ABSOLUTE_PATH =
  /(?<=\(|^ +at (?:async )?)(?:file:\/\/(?:\/(?=[A-Za-z]:))?)?((?:\/|[A-Za-z]:[\\/]).*)(?=:\d+:\d+\)?$)/;

export function failureOf(error: TestError, context: Context): Failure {
  const whole = context.clean(error.message || error.value || 'An error without a message.').trimEnd();
  const left = whole.length - MAX_MESSAGE_LENGTH;
  const message = left > 0 ? `${whole.slice(0, MAX_MESSAGE_LENGTH)}\n... and ${left} more characters` : whole;
  const frames = context
    .clean(error.stack ?? '')
    .split('\n')
    .filter((line) => line.startsWith('    at '))
    .map((line) =>
      line.replace(ABSOLUTE_PATH, (_, path: string) => joined(context.testFolder, fromRootDir(path, context))),
    );
  return {
    message,
    stack: some(frames)?.join('\n'),
    location: playwrightLine(error.location, context),
    snippet: context.clean(error.snippet)?.replace(/^ +at .*\n\n/, ''),
    diff: some(diffIn(message)),
    cause: error.cause && failureOf(error.cause, context),
  };
}

/** `expect` writes either a diff under the heading `- Expected`, `+ Received`, or one line for each. */
function diffIn(message: string): DiffLine[] {
  const block = /^- Expected.*\n\+ Received.*\n\n((?:[-+ @].*(?:\n|$))+)/m.exec(message)?.[1];
  if (block) {
    return block
      .trimEnd()
      .split('\n')
      .map((line) => ({
        kind: line.startsWith('-') ? 'expected' : line.startsWith('+') ? 'received' : 'same',
        text: line.startsWith('@') ? line : line.slice(2),
      }));
  }
  const [, expected, received] =
    /^Expected[^:\n]*: +(.*)\nReceived[^:\n]*: +(.*)$(?=\n\n|\n\w[\w ]*:|(?![^]))/m.exec(message) ?? [];
  if (expected === undefined || received === undefined) return [];
  return [
    { kind: 'expected', text: expected },
    { kind: 'received', text: received },
  ];
}
