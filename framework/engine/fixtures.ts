/** The engine runs one attempt at a scenario. Playwright reaches it through these fixtures. */
import type { Page, TestInfo } from '@playwright/test';
import { contextOf } from '../playwright/context-options.js';
import { type Fixtures, needing, UNHURRIED, UNSEEN, type Use } from '../playwright/fixture-needs.js';
import { needingPerTest } from '../playwright/planned-fixtures.js';
import { runningHook } from '../playwright/running-test.js';
import type { Story } from '../record/record.js';
import { type Binding, PHASES } from '../scenario/binding.js';
import { type Engine, PENDING_FIXTURE, STORY_FIXTURE } from '../scenario/engine-contract.js';
import { PENDING_ANNOTATION, type PendingMode } from '../scenario/pending.js';
import { checkOptions, isConfigured, type ScenarioOptions } from '../scenario/settings.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { actorPlanOf } from './actors/actor-fixtures.js';
import { fixturesOf, onlookers, RUN_FIXTURE } from './actors/actor-plan.js';
import { Recording, recordingOf } from './attempt-recording.js';
import { Cast } from './cast.js';
import { chainStart } from './chain.js';
import { endScenario } from './end-scenario.js';
import { STAND_INS } from './rehearsal.js';
import { ScenarioRun } from './scenario-run.js';
import { reportVocabulary } from './vocabulary.js';

const RECORDING_FIXTURE = '_stagesRecording';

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
    warnOfUnknownOptions('scenarioOptions', options, ['honesty', 'screenshots']);
    remindOfConfig(testInfo);
    const recording = new Recording(testInfo, options, (fixtures[STORY_FIXTURE] as Story | null) ?? undefined);
    const hook = runningHook(testInfo);
    if (hook === 'beforeAll' || hook === 'afterAll') return use(recording).then(() => recording.pages.stop());
    if (pendingMode)
      recording.markPending(testInfo.annotations.find(({ type }) => type === PENDING_ANNOTATION)?.description);

    recording.ledger.beginScenario();
    await use(recording);
    await endScenario(recording, pendingMode === 'tried');
  },
);

/** Sees the page whoever asked for it, and keeps it open until the scenario has ended. */
const watchPage = needing([RECORDING_FIXTURE, 'page'], async (fixtures: Fixtures, use: Use<unknown>): Promise<void> => {
  const recording = fixtures[RECORDING_FIXTURE] as Recording;
  recording.page = fixtures.page as Page;
  recording.pages.watch(contextOf(fixtures.page));
  await use(fixtures.page);
  await recording.run?.finish();
});

/** A team's `page` fixture may open a page before `watchPage` sees it. */
const watchContext = needing([RECORDING_FIXTURE, 'context'], (fixtures: Fixtures, use: Use<unknown>): Promise<void> => {
  (fixtures[RECORDING_FIXTURE] as Recording).pages.watch(contextOf(fixtures.context));
  return use(fixtures.context);
});
onlookers.add(watchPage).add(watchContext);

/** All of a binding's stages are set up together, because a chain can reach them all from `given`. */
function runFixture(binding: Binding, live: boolean): unknown {
  const fixture = async (fixtures: Fixtures, use: Use<ScenarioRun>, testInfo: TestInfo): Promise<void> => {
    reportVocabulary(testInfo, binding);
    const run = new ScenarioRun(
      fixtures[RECORDING_FIXTURE] as Recording,
      live ? new Cast(binding, fixtures, testInfo) : undefined,
    );
    await use(run);
    await run.finish();
  };
  const declared = needing([RECORDING_FIXTURE, ...(live ? fixturesOf(binding.roles) : [])], fixture);
  if (!live || !binding.actors.length) return [declared, UNHURRIED];
  // The load checks that all of those exist. An actor's own are then set up by us, from what Playwright sets up here.
  const needsIn = (testInfo: TestInfo): string[] => [
    RECORDING_FIXTURE,
    ...fixturesOf(binding.roles.filter(({ actor }) => !actor)),
    ...binding.actors.flatMap((part) => [...(actorPlanOf(testInfo, part)?.shared ?? [])]),
  ];
  return [needingPerTest(declared, needsIn), UNHURRIED];
}

function scenarioFixtures(binding: Binding): Fixtures {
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
    context: [watchContext, UNSEEN],
    ...(Object.fromEntries(keywords) as Fixtures),
  };
}

export const engine: Engine = {
  fixtures: scenarioFixtures,
  rehearsalFixtures: (binding) => ({ ...STAND_INS, [RUN_FIXTURE]: runFixture(binding, false) }),
  addSecrets: (testInfo, secrets) => recordingOf(testInfo)?.addSecrets(secrets),
};
