import { test, type TestStepInfo } from '@playwright/test';
import { asThrowable, comesFromTheTest, wasAborted } from '../playwright/failures.js';
import { activityOf, idOf } from '../playwright/running-test.js';
import type { ExpectedError, Recording } from './attempt-recording.js';
import { type Call, titleOf } from './call.js';
import type { Cast } from './cast.js';
import type { RunningStep } from './current-step.js';
import type { Guard, StepOutcome } from './guard.js';
import { checkAssertions } from './honesty/checks.js';
import { takeScreenshots } from './evidence/screenshots.js';
import { stepGate } from './step-gate.js';
import { UsageError } from './usage-error.js';

/** Runs one step as a Playwright step, and fills in its entry. */
export async function perform(recording: Recording, cast: Cast, guard: Guard, call: Call): Promise<StepOutcome> {
  const { testInfo } = recording;
  const { entry, action, options, site } = call;
  const title = titleOf(recording, entry);
  const role = action.kind === 'method' ? action.role : undefined;
  const method = action.kind === 'method' ? action.step.method : undefined;
  const name = action.kind === 'method' ? `${action.role.stage.name}.${action.step.name}` : `"${title}"`;
  const seen = { assertion: false, page: false, end: false };
  const step: RunningStep = { recording, entry, name, actor: role?.actor, nested: !!options.nested, seen };

  const invoke = async (): Promise<void> => {
    if (call.problem) throw call.problem;
    const value = action.kind === 'method' ? cast.invoke(action.role, action.step.method, action.args) : action.body();
    call.result = { value: await value };
  };

  const tellGate = await stepGate()?.(recording, call);
  let ended: StepOutcome | undefined;
  let marker: Error | undefined;
  await test
    .step(
      title,
      async (info) => {
        recording.steps.set(idOf(info), { name, site });
        const body = call.expectsError && !call.problem ? () => catchExpected(recording, call, info, invoke) : invoke;
        const [started, began] = [performance.now(), Date.now()];
        const outcome = await guard.run({ step, body, method, site, timeout: options.timeout });
        entry.duration = Math.round(performance.now() - started);
        recording.spans.set(entry, [began, Date.now()]);
        entry.status = outcome === 'soft' ? 'failed' : outcome;
        ended = outcome;
        tellGate?.(outcome);

        const activity = activityOf(testInfo, info);
        if (activity && outcome === 'passed') checkAssertions(recording, call, activity, seen.assertion);
        await takeScreenshots(
          recording,
          entry,
          cast.pageOf(role, recording.page),
          seen.page || !!activity?.usedBrowser,
        );

        if (outcome === 'skipped') info.skip();
        const [error] = recording.ledger.errors.of(entry);
        if (error) throw (marker = asThrowable(error));
      },
      { location: site },
    )
    .catch((error: unknown) => {
      if (error !== marker) throw error;
    });
  return ended ?? 'failed';
}

/** A failed assertion, a signal of Playwright's or a mistake in the stage is never the error under test. */
async function catchExpected(
  recording: Recording,
  call: Call,
  info: TestStepInfo,
  invoke: () => unknown,
): Promise<void> {
  const { testInfo } = recording;
  const expected: ExpectedError = { step: titleOf(recording, call.entry), site: call.site, checked: false };
  try {
    await invoke();
  } catch (error) {
    const signalled = wasAborted(testInfo) || testInfo.expectedStatus === 'skipped';
    const asserted = activityOf(testInfo, info)?.assertions.some(({ failed }) => failed);
    if (signalled || asserted || error instanceof UsageError || comesFromTheTest(error)) throw error;
    expected.thrown = { error };
    call.result = { value: undefined };
  }
  recording.expectedErrors.push(expected);
}
