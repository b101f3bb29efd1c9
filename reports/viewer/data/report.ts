/** The report that this page holds. It never changes, so every module reads it from here. */
import type { Report, Scenario } from '../../model/report.js';

const embedded = document.getElementById('report-data');
export const { report, logo } = JSON.parse(embedded?.textContent ?? '') as { report: Report; logo?: string };
embedded?.remove();

function byId<Item extends { id: string }>(items: Item[]): Map<string, Item> {
  return new Map(items.map((item) => [item.id, item]));
}

export const scenarioById = byId(report.scenarios);
export const storyById = byId(report.stories);
export const hasProjects = report.run.projects.length > 1;

export function scenariosWithIds(ids: string[]): Scenario[] {
  return ids.flatMap((id) => scenarioById.get(id) ?? []);
}
