import type { TestInfo } from '@playwright/test';
import { earlierProjects } from '../../resources/stores/project-order.js';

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
