/** What the errors of a report say. Nothing here needs Node, so the HTML viewer bundles it too. */
import { decisiveAttempt, failuresOf } from './queries.js';
import type { Scenario } from './report-types.js';

/** The first lines of a message, without empty ones and without Playwright's call log. */
export function headline(message: string, count: number): string[] {
  const [start = ''] = message.split(/^Call log:/m, 1);
  const lines = start.split('\n').filter((line) => line.trim());
  const shown = lines.slice(0, count).map((line) => (line.length > 300 ? `${line.slice(0, 300)}...` : line));
  return count > 1 && lines.length > count ? [...shown, '...'] : shown;
}

/** The line that says which resource failed to start or died. It follows a line for each one that needed it. */
export function resourceTroubleIn(message: string): string | undefined {
  const trouble =
    /^(?:Error: )?(?:The resource ".*" cannot start without ".*"\.\n)*(The resource ".*" (?:failed to start|died during the run): .*)/;
  return trouble.exec(message)?.[1];
}

/** The failed start or the death that kept every failed test of the scenario from its first step. */
export function blockerOf({ cases }: Scenario): string | undefined {
  const failed = cases.flatMap(({ executions }) => executions.filter(({ status }) => status === 'failed'));
  const messages = failed.map((execution) => {
    const attempt = decisiveAttempt(execution);
    const [first] = attempt ? failuresOf(attempt) : [];
    return first && !first.entry ? first.failure.message : '';
  });
  const causes = new Set(messages.map(resourceTroubleIn));
  return causes.size === 1 && !causes.has(undefined) ? messages[0] : undefined;
}

/** How many scenarios never began for want of a resource, and why, such as `the resource "db" failed to start`. */
export function blockadeOf(scenarios: Scenario[]): { count: number; cause: string } | undefined {
  const causes = scenarios.flatMap((scenario) => {
    const trouble = scenario.status === 'failed' && resourceTroubleIn(blockerOf(scenario) ?? '');
    return trouble ? trouble.replace(/^T(.*?" (?:failed to start|died during the run)):.*/, 't$1') : [];
  });
  return causes.length > 0 ? { count: causes.length, cause: [...new Set(causes)].join(', and ') } : undefined;
}
