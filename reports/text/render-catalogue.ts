import { counted } from '../../framework/support/counted.js';
import { groupBy } from '../model/building.js';
import type { Report, StepDefinition } from '../model/report-types.js';
import { joinedLines } from './lines.js';
import { placeInTerminal } from './phrases.js';
import { joinBlocks } from './scenario-text.js';

function stageOf({ id }: StepDefinition): string {
  return id.slice(0, Math.max(0, id.indexOf('.')));
}

function stepLines(step: StepDefinition, report: Report): string[] {
  const { id, sentence, parameters, uses, location, hidden, pending } = step;
  const remarks = [uses > 0 ? counted(uses, 'scenario') : 'unused', hidden && 'hidden', pending && 'pending'].filter(
    Boolean,
  );
  const call = `${id.slice(id.indexOf('.') + 1)}(${parameters.join(', ')})`;
  return [
    `  ${joinedLines(sentence)} (${remarks.join(', ')})`,
    `      ${call}${location ? `  ${joinedLines(placeInTerminal(location, report))}` : ''}`,
  ];
}

/** Prints `listed` stage by stage, each in source order, and then the totals of the whole catalogue. */
export function renderCatalogue(listed: StepDefinition[], report: Report): string {
  const all = report.catalogue;
  const stages = groupBy(listed, stageOf).map((steps) => [
    `${stageOf(steps[0])} (${[...new Set(steps.flatMap(({ phases }) => phases))].join(', ')})`,
    ...steps
      .toSorted((a, b) => (a.location?.line ?? 0) - (b.location?.line ?? 0))
      .flatMap((step) => stepLines(step, report)),
  ]);
  const unused = all.filter(({ uses }) => uses === 0).length;
  return joinBlocks([
    ...stages,
    [`${counted(all.length, 'step')} in ${counted(groupBy(all, stageOf).length, 'stage')}, ${unused} unused`],
  ]);
}
