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

/**
 * The projects whose rows a setup test starts from. Two setup projects that some project needs both of must build on
 * each other, or their ids would collide. Two that only follow the same project must not see each other.
 */
export function sourcesOfSetup(testInfo: TestInfo): Set<string> {
  const { config } = testInfo;
  const earlier = new Map(
    config.projects.map((project) => [project.name, earlierProjects({ config, project } as TestInfo)]),
  );
  const follows = (name: string, other: string): boolean => earlier.get(name)?.has(other) ?? false;
  const peers = new Set([testInfo.project.name]);
  for (const peer of peers) {
    const neededWithIt = [...earlier.values()].flatMap((needed) => (needed.has(peer) ? [...needed] : []));
    for (const other of neededWithIt) if (!follows(peer, other) && !follows(other, peer)) peers.add(other);
  }
  return new Set([...peers].flatMap((peer) => [peer, ...(earlier.get(peer) ?? [])]));
}
