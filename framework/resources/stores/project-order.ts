/** How Playwright's projects depend on each other. */
import type { FullProject, TestInfo } from '@playwright/test';

function reached(start: string, next: (name: string) => string[]): Set<string> {
  const names = new Set(next(start));
  for (const name of names) for (const other of next(name)) names.add(other);
  return names;
}

/** A teardown project follows the projects that name it. */
function rightBefore(projects: FullProject[], name: string): string[] {
  return projects.flatMap((project) =>
    project.name === name ? project.dependencies : project.teardown === name ? project.name : [],
  );
}

/** The projects that have finished before this test's begins. */
export function earlierProjects({ config, project }: TestInfo): Set<string> {
  return reached(project.name, (name) => rightBefore(config.projects, name));
}

/** This test's project, and all that dependencies join it to, in either direction. */
export function connectedProjects({ config: { projects }, project }: TestInfo): Set<string> {
  const rightAfter = (name: string): string[] =>
    projects.map((other) => other.name).filter((other) => rightBefore(projects, other).includes(name));
  return reached(project.name, (name) => [name, ...rightBefore(projects, name), ...rightAfter(name)]);
}
