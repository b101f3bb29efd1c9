import { slug, uniqueNames } from '../model/building.js';
import type { Report } from '../model/report-types.js';
import { nameOf, testsOf } from './exported-tests.js';
import { ticketOf } from './ticket.js';

const MAX_NAME_LENGTH = 80;

/** A file for each test that failed. */
export function renderTickets(report: Report): [path: string, text: string][] {
  const unique = uniqueNames('-');
  return testsOf(report.scenarios)
    .filter(({ execution }) => execution.status === 'failed')
    .map((failed) => {
      const name = slug(nameOf(failed.scenario, failed.one, failed.execution, report)).slice(0, MAX_NAME_LENGTH);
      return [`failures/${unique(name || failed.scenario.id)}.md`, ticketOf(failed, report)];
    });
}
