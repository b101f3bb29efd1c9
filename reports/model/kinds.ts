/** Setup tests and plain tests are listed with the scenarios, and counted apart. The HTML viewer bundles this too. */
import { STATUSES } from './queries.js';
import type { Scenario, Status, StatusCounts, Totals } from './report-types.js';

const KINDS = ['scenario', 'setup test', 'plain test'] as const;
export type Kind = (typeof KINDS)[number];

export function kindOf({ setup, plain }: Pick<Scenario, 'setup' | 'plain'>): Kind {
  return setup ? 'setup test' : plain ? 'plain test' : 'scenario';
}

export function totalOf(counts: StatusCounts): number {
  return STATUSES.reduce((sum, status) => sum + (counts[status] ?? 0), 0);
}

type Counted = Omit<Totals, 'tests'>;

/** The kinds that the run had. */
export function countsByKind({ scenarios, setupTests, plainTests }: Counted): [Kind, StatusCounts][] {
  const all = { scenario: scenarios, 'setup test': setupTests, 'plain test': plainTests };
  return KINDS.flatMap((kind) => (all[kind] && totalOf(all[kind]) > 0 ? [[kind, all[kind]]] : []));
}

/** Of whatever kind. */
export function countOf(totals: Counted, status: Status): number {
  return countsByKind(totals).reduce((sum, [, counts]) => sum + (counts[status] ?? 0), 0);
}

/** Such as `3 scenarios and 1 plain test`. */
export function namedKinds(all: readonly Scenario[], counted: (count: number, noun: string) => string): string {
  const names = KINDS.flatMap((kind) => {
    const { length } = all.filter((scenario) => kindOf(scenario) === kind);
    return length > 0 ? counted(length, kind) : [];
  });
  return names.join(' and ') || counted(0, 'scenario');
}
