import type { Reason } from './decide.js';
import type { Facts } from './facts.js';

/** Why the verdict is a failure, for the user. `link` is that of the known issue. */
export function explanationOf(reason: Reason, { leaves, continuedBy }: Facts, link?: string): string {
  const left = leaves === 'running code' ? 'its code is still running' : 'a resource has crashed or hangs';
  const unexcused = `Nothing excuses this scenario, because ${left}, and only a new worker mends that.`;
  const group = continuedBy === 'a journey' ? 'journey' : 'serial group';
  return {
    'pending passes': 'This scenario is marked as pending, but it passes. Remove `.pending`.',
    'another failure first': `This is ${link ? `the known issue ${link}` : 'the expected failure'}, but another failure caused this retry.`,
    'group needs worker': `${unexcused}\nIts ${group} cannot go on in one. Make it the last scenario of the ${group}, or move it out.`,
    'worker cannot end': `${unexcused}\nThis version of playwright-stages cannot ask this Playwright for one. Update playwright-stages.`,
  }[reason];
}

/** For a group whose later scenarios run, although its worker ends here. */
export function lostGroupWarning(title: string, { continuedBy }: Facts): string {
  return continuedBy === 'a journey'
    ? `The journey starts afresh after "${title}", which failed. Put it in a describe.serial, so that a failure skips the rest.`
    : `A resource crashed or hung in "${title}", so the rest of its serial group runs in a new worker. ` +
        'Its `beforeAll` runs again, and what earlier scenarios kept in variables is gone.';
}
