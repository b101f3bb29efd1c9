import { allSteps, attemptsOf, sentenceOf } from '../../model/queries.js';
import type { Scenario, Step } from '../../model/report-types.js';

interface SlowStep {
  step: Step;
  duration: number;
  scenario: Scenario;
}

export function slowestScenarios(scenarios: Scenario[], count: number): Scenario[] {
  const ran = scenarios.filter(({ duration, status }) => duration > 0 && status !== 'skipped');
  return ran.sort((a, b) => b.duration - a.duration).slice(0, count);
}

/** The slowest call of each step, so that one slow step does not fill the list. */
export function slowestSteps(scenarios: Scenario[], count: number): SlowStep[] {
  const slowest = new Map<string, SlowStep>();
  for (const scenario of scenarios) {
    for (const { entries } of attemptsOf(scenario)) {
      for (const step of allSteps(entries)) {
        const { duration = 0 } = step;
        if (duration === 0) continue;
        const key = step.definition ?? sentenceOf(step.words);
        if (duration > (slowest.get(key)?.duration ?? 0)) slowest.set(key, { step, duration, scenario });
      }
    }
  }
  return [...slowest.values()].sort((a, b) => b.duration - a.duration).slice(0, count);
}
