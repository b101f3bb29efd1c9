import { Link } from '../../channel/link.js';
import type { Handlers } from '../../channel/server.js';
import { ownSurroundings } from './changes/surroundings.js';
import { messageOf, ResourceError } from '../failure.js';
import type { StackCalls, StackWitness } from '../host/stack.js';
import { within } from '../time-limit.js';
import { findUp, thisBuild, type UpAddress } from './address-file.js';
import type { KeeperCalls, KeeperNotice, Loan, UpCalls } from './up-calls.js';

const TIME_TO_ANSWER = 5000;
const UP = '`playwright-stages up`';
export const UP_IS_GONE = `${UP} has stopped, and with it the resources that this run was using.`;

/** The stack of `up`, while one run has it. */
export interface BorrowedStack extends Handlers<Omit<StackCalls, 'beginRun'>> {
  since: string;
  noteWorker(pid: number): void;
  giveBack(): void;
}

const say = (text: string): void => void process.stderr.write(`${text}\n`);

/** Rejects unless `up` answers there. */
export async function linkToUp({ address }: UpAddress): Promise<Link<UpCalls, never>> {
  const ignore = (): void => undefined;
  const up = new Link<UpCalls, never>(address, { onNotice: ignore, onClose: ignore, whenGone: 'it has stopped' });
  try {
    await within(
      TIME_TO_ANSWER,
      () => up.call('ping', {}),
      () => new Error('it does not answer'),
    );
    return up.unref();
  } catch (error) {
    up.close();
    throw error;
  }
}

/** Gives `undefined` when the run has to start its own resources, and says why if there is an `up`. */
export async function borrowStack(
  configFile: string | undefined,
  witness: StackWitness & { gone(): void },
): Promise<BorrowedStack | undefined> {
  const found = configFile && !process.env.CI ? findUp(configFile) : undefined;
  if (!found) return undefined;
  let up: Link<UpCalls, never> | undefined;
  const waiting = setTimeout(() => say(`Waiting for ${UP}, which is starting its resources.`), TIME_TO_ANSWER);
  try {
    if (found.build !== thisBuild()) throw new Error('it runs another version of playwright-stages, so start it again');
    up = await linkToUp(found);
    const loan = await up.call('borrow', ownSurroundings());
    if ('refusal' in loan) throw new Error(loan.refusal);
    say(
      [
        `Warm run: using the resources of ${UP}, up since ${loan.since.replace(/T(.{8}).*/, ' $1 UTC')}.`,
        ...loan.restarts,
      ].join('\n'),
    );
    return stackOn(up, loan, witness);
  } catch (error) {
    up?.close();
    say(`This run starts its own resources, and does not use ${UP}: ${messageOf(error)}.`);
    return undefined;
  } finally {
    clearTimeout(waiting);
  }
}

function stackOn(up: Link<UpCalls, never>, loan: Loan, witness: StackWitness & { gone(): void }): BorrowedStack {
  let givenBack = false;
  const keeper = new Link<KeeperCalls, KeeperNotice>(loan.stack, {
    onNotice: (notice) => (notice.kind === 'died' ? witness.died(notice.death) : witness.stopFailed(notice.failure)),
    onClose: () => givenBack || witness.gone(),
    whenGone: UP_IS_GONE,
  }).unref();
  return {
    since: loan.since,
    async handle(request) {
      const result = await keeper.call('handle', request);
      if (typeof result !== 'string') throw new ResourceError(result);
      return result;
    },
    enterSlot: (request) => keeper.call('enterSlot', request),
    isHealthy: (request) => keeper.call('isHealthy', request),
    distrust: (request) => keeper.call('distrust', request),
    tellStore: (request) => keeper.call('tellStore', request),
    takeStarts: (request) => keeper.call('takeStarts', request),
    logs: (request) => keeper.call('logs', request),
    noteWorker: (pid) => void up.call('noteWorker', { pid }).catch(() => undefined),
    giveBack() {
      givenBack = true;
      keeper.close();
      up.close();
    },
  };
}
