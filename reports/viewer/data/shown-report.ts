/** The report that this page holds. It never changes, so every module reads it from here. */
import { unpack, type PackedReport } from '../../html/packed-report.js';
import { executionsOf, targetOf } from '../../model/queries.js';
import type { Scenario } from '../../model/report-types.js';

function inflated(base64: string): Promise<string> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return new Response(new Response(bytes).body?.pipeThrough(new DecompressionStream('gzip'))).text();
}

const block = document.getElementById('report-data') as HTMLScriptElement;
const data = JSON.parse(block.type === 'application/gzip' ? await inflated(block.text) : block.text) as {
  packed: PackedReport;
  logo?: string;
};
block.remove();

export const report = unpack(data.packed);
export const logo = data.logo;

function byId<Item extends { id: string }>(items: Item[]): Map<string, Item> {
  return new Map(items.map((item) => [item.id, item]));
}

export const scenarioById = byId(report.scenarios);
export const storyById = byId(report.stories);

/** The projects, or each project in each environment that ran it. */
export const projects = report.run.environments ? targetsInUse() : report.run.projects;
export const hasProjects = projects.length > 1;

function targetsInUse(): string[] {
  const used = new Set(report.scenarios.flatMap(executionsOf).map(targetOf));
  const environments = [undefined, ...(report.run.environments ?? [])];
  return report.run.projects
    .flatMap((project) => environments.map((environment) => targetOf({ project, environment })))
    .filter((target) => used.has(target));
}

export function scenariosWithIds(ids: string[]): Scenario[] {
  return ids.flatMap((id) => scenarioById.get(id) ?? []);
}
