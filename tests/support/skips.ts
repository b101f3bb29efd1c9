/**
 * A test that lacks a program skips itself, so that the suites run on any machine. `.ci/run` installs every program,
 * and sets STAGES_FORBID_SKIPS. Then the totals reporter fails the run for each skip whose reason is not `elsewhere`.
 */
const ELSEWHERE = 'it runs elsewhere: ';

/**
 * The reason for a skip that no install would mend, such as a test for another system.
 * @example test.skip(!ON_WINDOWS, elsewhere('only Windows has batch files'));
 */
export const elsewhere = (reason: string) => ELSEWHERE + reason;

export const isForbiddenSkip = (reason = '') => !!process.env.STAGES_FORBID_SKIPS && !reason.startsWith(ELSEWHERE);

/** The arguments of `test.skip` for a test that needs containers. `.ci/run` runs those in a step of their own. */
export const WITHOUT_ENGINE = [
  !process.env.STAGES_TEST_BUSYBOX_IMAGE,
  elsewhere('it needs tools/containers/with-engine.sh'),
] as const;
