import { withoutIncidentals } from '../../framework/wording/incidentals.js';
import { groupBy } from '../model/building.js';
import { digest } from '../model/digest.js';
import { headline, resourceTroubleIn } from '../model/errors.js';
import { decisiveAttempt, failuresOf } from '../model/queries.js';
import type { Entry, Failure, FailureGroup, Scenario } from '../model/report-types.js';

/** The first line of a failed assertion or a timeout says little, so there the place counts too. */
function causeOf({ message, location }: Failure, entry: Entry | undefined): string {
  const trouble = resourceTroubleIn(message);
  if (trouble) return `${withoutIncidentals(trouble)}\n`;
  const [first = ''] = headline(message, 1);
  const generic = /expect\(|timeout/i.test(first) || /^expect\(/m.test(message);
  const place = location ? `${location.file}:${location.line}` : entry?.kind === 'step' ? entry.definition : '';
  return `${withoutIncidentals(first)}\n${generic ? place : ''}`;
}

export function failureGroupsOf(scenarios: Scenario[]): FailureGroup[] {
  const failures = scenarios.flatMap(({ id, cases }) =>
    cases
      .flatMap(({ executions }) => executions.filter(({ status }) => status === 'failed'))
      .flatMap((execution) => {
        const attempt = decisiveAttempt(execution);
        const [first] = attempt ? failuresOf(attempt) : [];
        return first ? [{ scenario: id, failure: first.failure, cause: causeOf(first.failure, first.entry) }] : [];
      }),
  );
  return groupBy(failures, ({ cause }) => cause)
    .map((group) => ({
      id: digest(group[0].cause),
      message: headline(group[0].failure.message, 4).join('\n'),
      location: group[0].failure.location,
      scenarios: [...new Set(group.map(({ scenario }) => scenario))],
    }))
    .sort((a, b) => b.scenarios.length - a.scenarios.length);
}
