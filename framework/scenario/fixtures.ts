import type { Page, TestInfo } from '@playwright/test';
import { skipTest } from '../playwright/failures.js';
import { needing } from '../playwright/fixture-needs.js';
import { runningHook } from '../playwright/running-test.js';
import { type Fixtures, fixturesNeededBy } from './actors.js';
import { type Binding, PHASES } from './binding.js';
import { Cast } from './cast.js';
import { chainStart } from './chain.js';
import { checkHasThen } from './honesty.js';
import { PENDING_ANNOTATION, type PendingMode, settleTried } from './pending.js';
import type { Story } from './record.js';
import { Recording } from './recording.js';
import { isDryRun, REHEARSAL_FIXTURE, standIn } from './rehearsal.js';
import { ScenarioRun } from './run.js';
import { checkOptions, isConfigured, type ScenarioOptions } from './settings.js';
import { reportVocabulary } from './vocabulary.js';

export const STORY_FIXTURE = '_stagesStory';
export const PENDING_FIXTURE = '_stagesPending';
const RECORDING_FIXTURE = '_stagesRecording';
/** Playwright names this one when a stage needs a fixture that the test lacks. */
const RUN_FIXTURE = 'boundStages';

type Use<T> = (value: T) => Promise<void>;

/** Hides the fixture in Playwright's reports, but not the steps that run during its teardown. */
const UNSEEN = { scope: 'test', box: 'self' };
/** A fixture that shares the test's time budget loses its teardown once that is spent. Ours bound their own waits. */
const UNHURRIED = { ...UNSEEN, timeout: 0 };

let reminded = false;

/** Scenarios run without `withStages`, but then nothing writes their report or prints their warnings. */
function remindOfConfig({ config, workerIndex }: TestInfo): void {
  if (reminded || workerIndex > 0 || isConfigured()) return;
  reminded = true;
  if (config.reporter.some(([name]) => name.includes('playwright-stages'))) return;
  console.warn('playwright-stages writes no report, because the config lacks withStages(defineConfig({ ... })).');
}

const record = needing(
  ['scenarioOptions', STORY_FIXTURE, PENDING_FIXTURE],
  async (fixtures: Fixtures, use: Use<Recording>, testInfo: TestInfo): Promise<void> => {
    const options = fixtures.scenarioOptions as ScenarioOptions;
    const pendingMode = fixtures[PENDING_FIXTURE] as PendingMode | null;
    checkOptions(options);
    remindOfConfig(testInfo);
    const recording = new Recording(testInfo, options, (fixtures[STORY_FIXTURE] as Story | null) ?? undefined);
    const hook = runningHook(testInfo);
    if (hook === 'beforeAll' || hook === 'afterAll') return use(recording);
    if (pendingMode)
      recording.markPending(testInfo.annotations.find(({ type }) => type === PENDING_ANNOTATION)?.description);

    await use(recording);

    if (pendingMode === 'tried') settleTried(recording);
    if (testInfo.status === 'passed' && !recording.pending) checkHasThen(recording);
    if (testInfo.status === 'passed' && (recording.pending || isDryRun())) {
      const description = recording.pending ? (recording.pending.reason ?? 'Pending') : 'Dry run';
      testInfo.annotations.push({ type: 'skip', description });
      skipTest(testInfo);
    }
    recording.close();
  },
);

/** Sees the page whoever asked for it, and keeps it open until the scenario has ended. */
const watchPage = needing([RECORDING_FIXTURE, 'page'], async (fixtures: Fixtures, use: Use<unknown>): Promise<void> => {
  const recording = fixtures[RECORDING_FIXTURE] as Recording;
  recording.page = fixtures.page as Page;
  await use(fixtures.page);
  await recording.run?.finish();
});

/** All of a binding's stages are set up together, because a chain can reach them all from `given`. */
function runFixture(binding: Binding, live: boolean): unknown {
  const needs = [RECORDING_FIXTURE, ...(live ? fixturesNeededBy(binding.roles) : [])];
  const fixture = async (fixtures: Fixtures, use: Use<ScenarioRun>, testInfo: TestInfo): Promise<void> => {
    reportVocabulary(testInfo, binding);
    const run = new ScenarioRun(
      fixtures[RECORDING_FIXTURE] as Recording,
      live ? new Cast(binding, fixtures) : undefined,
    );
    await use(run);
    await run.finish();
  };
  return [needing(needs, fixture), UNHURRIED];
}

export function scenarioFixtures(binding: Binding): Fixtures {
  const keywords = PHASES.map((phase) => {
    const fixture = (fixtures: Fixtures, use: Use<object>): Promise<void> =>
      use(chainStart(binding, fixtures[RUN_FIXTURE] as ScenarioRun, phase));
    return [phase, [needing([RUN_FIXTURE], fixture), UNSEEN]];
  });
  return {
    scenarioOptions: [{}, { option: true, box: true }],
    [STORY_FIXTURE]: [null, UNSEEN],
    [PENDING_FIXTURE]: [null, UNSEEN],
    // Automatic, so that it is set up before the stages' fixtures and sees what fails in their teardown.
    [RECORDING_FIXTURE]: [record, { ...UNHURRIED, auto: true }],
    [RUN_FIXTURE]: runFixture(binding, true),
    page: [watchPage, UNHURRIED],
    ...(Object.fromEntries(keywords) as Fixtures),
  };
}

let rehearsing = false;

/** Tests with other worker fixtures get other workers, so this holds for the whole process. */
export function isRehearsalWorker(): boolean {
  return rehearsing;
}

const standInFor = (name: string): unknown => needing([], (_: Fixtures, use: Use<unknown>) => use(standIn(name)));
const markWorker = needing([], (_: Fixtures, use: Use<boolean>) => use((rehearsing = true)));

/** Made once: Playwright shares a worker between tests whose worker fixtures are the same functions. */
const STAND_INS: Fixtures = {
  [REHEARSAL_FIXTURE]: [true, { scope: 'worker', box: true }],
  _stagesRehearsalWorker: [markWorker, { scope: 'worker', auto: true, box: true }],
  browser: [standInFor('browser'), { scope: 'worker', box: true }],
  ...Object.fromEntries(['context', 'page', 'request'].map((name) => [name, [standInFor(name), UNSEEN]])),
};

/** On top of {@link scenarioFixtures}, these record the sentences and start nothing. */
export function rehearsalFixtures(binding: Binding): Fixtures {
  return { ...STAND_INS, [RUN_FIXTURE]: runFixture(binding, false) };
}
