import type { TestDetails, TestInfo } from '@playwright/test';
import { CaseError, forCallerOf } from '../cases/case-error.js';
import { joined, type AnyRow, type BareRow, type Marks, type Source } from '../cases/marks.js';
import { planCases, type PlannedCase } from '../cases/plan.js';
import { checkedForCount, listed, mayBeEmpty } from '../cases/rows.js';
import { titlesOf, type Naming } from '../cases/titles.js';
import { rawCallerOf, relayAt, type Relay } from '../playwright/call-site.js';
import type { AnyTest, Fixtures } from '../playwright/fixture-needs.js';
import { CASE_ANNOTATION, RECORD_VERSION, type CaseRecord } from '../record/record.js';
import type { TagUse } from '../stage/tags.js';
import type { Formatter } from '../wording/formatter.js';
import { parametersOf, type Parameter } from '../wording/parameters.js';
import type { FieldFormats } from '../wording/table.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { detailsFrom } from './about.js';
import type { Engine } from './engine-contract.js';
import {
  declarePending,
  warnOfUnknownDetails,
  withNeedsOf,
  type Body,
  type PendingDetails,
  type Tests,
} from './pending.js';
import { projectSettings } from './settings.js';

interface EachOptions<Row> {
  /**
   * What follows the scenario's title in each test's: a function of the row, or a template with `{index}`, `{case}`,
   * `{arguments}`, `{values}`, a field's name or its position. The default is `[{index}] {case}`.
   */
  title?: Naming<Row>;
  /** A formatter for each field, by name or for tuples by position, or one for the whole row. */
  format?:
    | Formatter<Row>
    | ([Row] extends [readonly unknown[]]
        ? { readonly [At in keyof Row]?: Formatter<Row[At]> | undefined }
        : FieldFormats<Row>);
  /** No rows at all is an error unless this is set. */
  allowEmpty?: boolean;
}

type CaseBody<Args, Row> = (fixtures: Args, row: Row, testInfo: TestInfo) => unknown;

interface DeclareCases<Args, Row, Details> {
  (title: string, body: CaseBody<Args, Row>): void;
  (title: string, details: Details, body: CaseBody<Args, Row>): void;
}

type EachOf<Args, Details = TestDetails> = <Row extends AnyRow>(
  rows: Source<Row>,
  options?: NoInfer<EachOptions<BareRow<Row>>>,
) => DeclareCases<Args, BareRow<Row>, Details>;

/** The type of `scenario.each`. `Args` are the test's fixtures. */
export interface Each<Args> extends EachOf<Args> {
  /** Runs these cases alone, as `test.only` does. */
  only: EachOf<Args>;
  /** Skips all the cases. */
  skip: EachOf<Args>;
  /** Records the sentences of all the cases without running them, as `scenario.pending` does. */
  pending: EachOf<Args, PendingDetails>;
}

export function createEach(tests: Tests): Each<Fixtures> {
  return Object.assign(eachWith(tests, {}), {
    only: eachWith(tests, { only: true }),
    skip: eachWith(tests, { skip: {} }),
    pending: eachWith(tests, { pending: {} }),
  }) as Each<Fixtures>;
}

type AnyBody = CaseBody<Fixtures, unknown>;
const NAME = 'scenario.each';

function eachWith(tests: Tests, shared: Marks): object {
  return function each(source: unknown, options: EachOptions<unknown> = {}): unknown {
    const rows = forCallerOf(each, () => {
      if (Array.isArray(source) && 'raw' in source) throw new CaseError(`${NAME} takes a table from cases.table.`);
      if (typeof options !== 'object')
        throw new CaseError(`The title goes in a second call: ${NAME}(rows)(title, body).`);
      warnOfUnknownOptions(`${NAME}()`, options, ['title', 'format', 'allowEmpty']);
      const list = listed(source, NAME);
      return checkedForCount(list, NAME, options.allowEmpty ?? mayBeEmpty(list));
    });

    return function declareCases(title: string, ...rest: [AnyBody] | [PendingDetails, AnyBody]): void {
      const relay = relayAt(rawCallerOf(declareCases));
      const [details, body] = rest.length === 1 ? [{}, rest[0]] : rest;
      forCallerOf(declareCases, () => {
        if (typeof title !== 'string' || typeof body !== 'function') {
          throw new CaseError(
            `${NAME}(rows) takes a title and a function: ${NAME}(rows)(title, (fixtures, row) => {}).`,
          );
        }
        warnOfUnknownDetails(`A scenario of ${NAME}()`, details);
        let parameters: Parameter[] | undefined;
        const { planned, mask } = planCases(rows, {
          format: options.format,
          classFormats: projectSettings().formats,
          parameter: () => (parameters ??= parametersOf(body))[1],
        });
        const titles = titlesOf(planned, options.title, mask);
        // As in a focused group, a focused case narrows the focus to itself.
        const forAll = planned.some(({ marks }) => marks.only) ? { ...shared, only: undefined } : shared;
        planned.forEach((one, at) => {
          const record = recordOf(one, title, at + 1, planned.length);
          const marks = joined(forAll, one.marks);
          declareCase(
            tests,
            relay,
            `${title} ${titles[at]}`,
            detailsOf(details, marks, record),
            marks,
            bodyOf(body, one, tests.engine),
          );
        });
      });
    };
  };
}

function recordOf({ name, fields }: PlannedCase, scenario: string, number: number, total: number): CaseRecord {
  const shown = fields.filter((field) => field !== undefined).map(({ name, text, label }) => ({ name, text, label }));
  return { version: RECORD_VERSION, scenario, number, total, name, fields: shown };
}

function detailsOf(given: PendingDetails, { tags, skip }: Marks, record: CaseRecord): PendingDetails {
  const annotation = [{ type: CASE_ANNOTATION, description: JSON.stringify(record) as string | undefined }];
  // This is all that `test.skip(title, body)` does, and it also takes a reason and combines with `only`.
  if (skip) annotation.push({ type: 'skip', description: skip.reason });
  // Adding a key to a spread copy is slow in V8, and this runs for every case in every worker.
  const details = { annotation, ...given } as PendingDetails;
  details.annotation = given.annotation ? [given.annotation, annotation].flat() : annotation;
  if (!tags) return details;
  const tag = [...new Set([given.tag ?? [], tags.filter((one) => typeof one === 'string')].flat())];
  const typed = tags.filter((one) => typeof one !== 'string') as TagUse[];
  return typed.length > 0 ? detailsFrom({ ...details, tag, tags: typed }) : { ...details, tag };
}

function bodyOf(body: AnyBody, { row, secrets }: PlannedCase, engine: Engine): Body {
  return withNeedsOf(body, (fixtures, testInfo) => {
    if (secrets.length > 0) engine.addSecrets(testInfo, secrets);
    return body(fixtures, row, testInfo);
  });
}

function declareCase(
  tests: Tests,
  relay: Relay,
  title: string,
  details: PendingDetails,
  marks: Marks,
  body: Body,
): void {
  const focused = (test: AnyTest): AnyTest => (marks.only ? (test.only as AnyTest) : test);
  if (marks.pending && !marks.skip) {
    const variants: Tests = { ...tests, pending: (mode) => focused(tests.pending(mode)) };
    declarePending(variants, relay, title, { ...details, reason: marks.pending.reason ?? details.reason }, body);
  } else {
    const declare: (title: string, details: TestDetails, body: Body) => void = focused(tests.test);
    relay(declare, title, details, body);
  }
}
