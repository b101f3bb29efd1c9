import { expect, type Env, type Project, type Running } from '../support/project.js';

export const startUp = (project: Project, env?: Env) => project.startCli(['up'], env);

const readyCount = (up: Running) => up.output().split('\nReady').length - 1;

export async function whenReady(up: Running, count = 1) {
  await expect.poll(() => readyCount(up) >= count || up.child.exitCode !== null, { timeout: 120_000 }).toBe(true);
  expect(readyCount(up), up.output()).toBeGreaterThanOrEqual(count);
  return up;
}
