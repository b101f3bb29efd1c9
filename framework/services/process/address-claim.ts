import { inspect } from 'node:util';
import type { ResourceContext } from '../../resources/resource.js';
import type { Ready } from './readiness.js';

/**
 * Slots start side by side, so each would find a fixed address free, and then take the first server there for its own.
 * The function that this gives lets one slot at a time have the address.
 */
export function addressClaim(ready: Ready): (context: ResourceContext) => void {
  const isFixed = ready !== 'port' && ('port' in ready || ('url' in ready && URL.canParse(ready.url)));
  let isTaken = false;
  return ({ onStop }) => {
    if (!isFixed) return;
    if (isTaken) {
      throw new Error(
        `Each slot needs an address of its own, but all are ready at ${inspect(ready)}. ` +
          'Use the free port that is in PORT, or one worker.',
      );
    }
    isTaken = true;
    onStop(() => void (isTaken = false));
  };
}
