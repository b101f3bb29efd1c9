import type { Reason } from './decide.js';
import type { Facts } from './facts.js';

const LEFT: Partial<Record<Facts['leaves'], string>> = {
  'running code': 'its code is still running',
  'a dead resource': 'a resource has died',
};

/** Why the verdict is a failure, for the user. `link` is that of the known issue. */
export function explanationOf(reason: Reason, { leaves }: Facts, link?: string): string {
  const unexcused = `Nothing excuses this scenario, because ${LEFT[leaves]}, and only a new worker mends that.`;
  return {
    'pending passes': 'This scenario is marked as pending, but it passes. Remove `.pending`.',
    'another failure first': `This is the known issue ${link}, but another failure caused this retry.`,
    'journey needs worker': `${unexcused}\nIts journey cannot go on in one. Make it the journey's last scenario, or move it out of the journey.`,
    'worker cannot end': `${unexcused}\nThis version of playwright-stages cannot ask this Playwright for one. Update playwright-stages.`,
  }[reason];
}
