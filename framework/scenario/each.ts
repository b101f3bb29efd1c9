import type { TestDetails } from '@playwright/test';
import { rawCallerOf, relayAt } from '../playwright/call-site.js';
import type { Fixtures } from './actors.js';
import { type Body, type Tests, withNeedsOf } from './declare.js';

/** The type of `scenario.each`. `Args` are the test's fixtures. */
export type Each<Args> = <Row>(
  rows: Iterable<Row>,
) => (title: string, body: (fixtures: Args, row: Row) => unknown) => void;

/** `declarePending` in declare.ts declares a pending case. */
export function createEach({ test }: Tests): Each<Fixtures> {
  return (rows) =>
    function declareCases(title, body) {
      const relay = relayAt(rawCallerOf(declareCases));
      const declare: (title: string, details: TestDetails, body: Body) => void = test;
      [...rows].forEach((row, index) => {
        relay(
          declare,
          `${title} [${index + 1}]`,
          {},
          withNeedsOf(body, (fixtures) => body(fixtures, row)),
        );
      });
    };
}
