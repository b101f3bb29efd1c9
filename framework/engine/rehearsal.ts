import type { PlaywrightTestConfig } from '@playwright/test';
import { type Fixtures, needing, UNSEEN, type Use } from '../playwright/fixture-needs.js';
import { skipTestsUnless } from '../playwright/skip-plain-tests.js';
import { limitedStandIn } from './limited-stand-in.js';

/**
 * A rehearsal records sentences and runs nothing: a dry run, or `scenario.pending`. Its tests have this worker
 * fixture set to `true`, and a resource that sees it hands out a stand-in and starts nothing.
 */
export const REHEARSAL_FIXTURE = '_stagesRehearsal';

/** Tests with other worker fixtures get other workers, so this holds for the whole process. */
let rehearsing = false;

const standInFor = (name: string): unknown =>
  needing([], (_: Fixtures, use: Use<unknown>) => use(limitedStandIn(name)));
const markWorker = needing([], (_: Fixtures, use: Use<boolean>) => use((rehearsing = true)));

/** Made once: Playwright shares a worker between tests whose worker fixtures are the same functions. */
export const STAND_INS: Fixtures = {
  [REHEARSAL_FIXTURE]: [true, { scope: 'worker', box: true }],
  _stagesRehearsalWorker: [markWorker, { scope: 'worker', auto: true, box: true }],
  browser: [standInFor('browser'), { scope: 'worker', box: true }],
  ...Object.fromEntries(['context', 'page', 'request'].map((name) => [name, [standInFor(name), UNSEEN]])),
};

/** A config for a dry run, which starts no server and runs no plain test. */
export function dryRunConfig(config: PlaywrightTestConfig): PlaywrightTestConfig {
  const serverless = <Level extends object>(level: Level): Level =>
    'webServer' in level ? { ...level, webServer: undefined } : level;
  const projects = config.projects?.map(serverless);
  return skipTestsUnless({ ...serverless(config), ...(projects && { projects }) }, () => rehearsing, 'Dry run');
}
