import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import type { Finished, Project } from '../support/project.js';

type Run = Finished & { project: Project };

export const IMPORTS = `import { test, expect, type Page } from '@playwright/test'; import { about, actorName, attach, child, expected, fixture, format, optional, provided, scenarios, section, stage, step, tag, ThenError } from 'playwright-stages'; const log = (text) => console.log('%%' + test.info().title + '|' + text);`;

/** What scenarios.txt prints for a scenario, from its heading to the next one. */
export function textOf({ project }: Pick<Run, 'project'>, title: string) {
  const lines = project.read('stages-report/scenarios.txt').split('\n');
  const heading = ` ${title.charAt(0).toUpperCase()}${title.slice(1)}`;
  const start = lines.findIndex((line) => line === heading || line.startsWith(`${heading} (`));
  if (start < 0) throw new Error(`scenarios.txt has no "${heading}":\n${lines.join('\n')}`);
  const length = lines.slice(start + 1).findIndex((line) => /^ ?\S/.test(line));
  return lines
    .slice(start, length < 0 ? undefined : start + 1 + length)
    .join('\n')
    .trimEnd();
}

/** The steps alone: the first paragraph under the heading. */
export function stepsOf(run: Pick<Run, 'project'>, title: string) {
  return textOf(run, title).split('\n\n')[1]!.split('\n');
}

/** What `log()` printed during a scenario. */
export function logOf({ marks }: Pick<Run, 'marks'>, title: string) {
  return marks.filter((mark) => mark.startsWith(`${title}|`)).map((mark) => mark.slice(title.length + 1));
}

/** The first line of each error. */
export function errorsOf({ project }: Pick<Run, 'project'>, title: string) {
  return project.test(title).errors.map((error) => error.split('\n')[0]);
}

/** The record of the last attempt. */
export function recordOf({ project }: Pick<Run, 'project'>, title: string) {
  const { attachments } = project.test(title).results.at(-1)!;
  return JSON.parse(Buffer.from(attachments.find(({ name }) => name === '_stages-record')!.body!, 'base64').toString());
}

/** The file and line of each frame in the first error's stack. */
export function framesOf({ project }: Pick<Run, 'project'>, title: string) {
  const stack = project.test(title).results.at(-1)!.error!.stack!;
  return [...stack.matchAll(/^\s+at .*?([\w.-]+:\d+):\d+\)?$/gm)].map((match) => match[1]);
}

/** The events of a trace: the test's, and those of each browser context. */
export function traceEvents(zip: string): Record<string, unknown>[] {
  const traces = Object.values(unzipSync(readFileSync(zip), { filter: ({ name }) => name.endsWith('.trace') }));
  return traces.flatMap((bytes) => strFromU8(bytes).split('\n').filter(Boolean)).map((line) => JSON.parse(line));
}
