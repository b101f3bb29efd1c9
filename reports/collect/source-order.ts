import { compareText, groupBy } from '../model/building.js';
import { digest } from '../model/digest.js';
import type { RecordedTest } from './read-records.js';

/** The tests of one scenario: its cases, in every project and repeat. */
export type Family = [RecordedTest, ...RecordedTest[]];

export function titleOf({ row, test }: RecordedTest): string {
  return row?.scenario ?? test.title;
}

/** What the history knows a scenario by. */
export function idOf(file: string, contexts: string[], title: string): string {
  return digest([file, ...contexts, title].join('\0'));
}

function positionOf({ test }: RecordedTest): number {
  return test.location.line * 10_000 + test.location.column;
}

function firstPosition(tests: RecordedTest[]): number {
  return tests.reduce((first, test) => Math.min(first, positionOf(test)), Infinity);
}

function familiesWithin(tests: RecordedTest[], depth: number): Family[] {
  const keyOf = (test: RecordedTest): string => {
    const context = test.contexts[depth];
    return context === undefined ? `test ${test.row ? positionOf(test) : ''} ${titleOf(test)}` : `group ${context}`;
  };
  return groupBy(tests, keyOf)
    .map((members) => ({ members, position: firstPosition(members) }))
    .sort((a, b) => a.position - b.position)
    .flatMap(({ members }) => (members[0].contexts.length > depth ? familiesWithin(members, depth + 1) : [members]));
}

/** Sorts by file and line, because the order of Playwright's own tree depends on how the run was sharded. */
export function familiesOf(tests: RecordedTest[]): Family[] {
  return groupBy(tests, ({ file }) => file)
    .sort(([a], [b]) => compareText(a.file, b.file))
    .flatMap((inFile) => familiesWithin(inFile, 0));
}
