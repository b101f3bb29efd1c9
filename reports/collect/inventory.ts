import type { Entry } from '../../framework/record/record.js';
import { compareText, distinctBy, flag, groupBy } from '../model/building.js';
import type { Phase, Resource, StepDefinition } from '../model/report-types.js';
import { recordedLine, type Context } from './context.js';
import type { RecordedRun } from './read-records.js';
import type { Family } from './source-order.js';

const PHASES: Phase[] = ['given', 'when', 'then'];

function addDefinitions(entries: Entry[] | undefined, used: Set<string>): void {
  for (const entry of entries ?? []) {
    if (entry.kind !== 'step') continue;
    if (entry.definition) used.add(entry.definition);
    addDefinitions(entry.steps, used);
  }
}

export function catalogueOf({ vocabularies }: RecordedRun, families: Family[], context: Context): StepDefinition[] {
  const { clean } = context;
  const uses = new Map<string, number>();
  for (const family of families) {
    const used = new Set<string>();
    for (const { records } of family) for (const record of records) addDefinitions(record?.entries, used);
    for (const id of used) uses.set(id, (uses.get(id) ?? 0) + 1);
  }
  return groupBy(
    vocabularies.flatMap(({ steps }) => steps),
    ({ id }) => id,
  )
    .map((copies): StepDefinition => {
      const [step] = copies;
      return {
        id: clean(step.id),
        sentence: clean(step.sentence),
        parameters: step.parameters.map((name) => clean(name)),
        phases: PHASES.filter((phase) => copies.some(({ phases }) => phases.includes(phase))),
        location: recordedLine(step.location, context),
        description: clean(step.description),
        hidden: flag(step.hidden),
        pending: flag(step.pending),
        uses: uses.get(step.id) ?? 0,
      };
    })
    .sort((a, b) => compareText(a.id, b.id));
}

export function resourcesOf({ resources }: RecordedRun, { clean }: Context): Resource[] {
  const starts = distinctBy(
    resources.flatMap((record) => record.starts),
    ({ id }) => id,
  );
  return groupBy(starts, ({ name, scope }) => `${scope} ${name}`)
    .map((group) => ({
      name: clean(group[0].name),
      scope: group[0].scope,
      starts: group.length,
      failedStarts: group.filter(({ failed }) => failed).length,
      duration: Math.round(group.reduce((sum, { duration }) => sum + duration, 0)),
    }))
    .sort((a, b) => compareText(a.name, b.name));
}

export function warmSinceOf({ resources }: RecordedRun): string | undefined {
  const times = resources.map(({ warmSince = '' }) => Date.parse(warmSince)).filter(Number.isFinite);
  return times.length > 0 ? new Date(times.reduce((a, b) => Math.min(a, b))).toISOString() : undefined;
}
