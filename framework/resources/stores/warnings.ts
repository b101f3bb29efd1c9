/** The words for what a store cannot, or will not, take back. */
import type { Review, StoreTraits } from './store.js';

const MOST_TOLD = 5;

export function listed(things: string[], most = MOST_TOLD): string {
  const more = things.length - most;
  return things.slice(0, most).join(', ') + (more > 0 ? `, and ${more} more` : '');
}

export function ofScenario(name: string, { stay, undone, outOfReach }: Review): string[] {
  const changed = (changes: string[]): string => `The scenario ${name} changed the schema: ${listed(changes)}.`;
  return [
    undone.length && `${changed(undone)} The reset undoes that.`,
    stay.length &&
      `${changed(stay)} It looks like a table that the application makes on first use, so it stays, emptied.`,
    outOfReach.length && `No reset takes back what changed during ${name}, or just before it: ${listed(outOfReach)}.`,
  ].filter((warning) => warning !== 0);
}

export function ofChangesOutside(name: string, changes: string[]): string {
  return `The schema was changed before ${name}, outside any scenario: ${listed(changes)}. That stays.`;
}

export function ofChangesThatWent(changes: string[]): string {
  return `The schema was changed outside any scenario: ${listed(changes)}. That went with its worker.`;
}

export class NeedsNewStart extends Error {
  constructor(cause: string, atRisk: string[]) {
    super(
      `It cannot be reset in place: ${cause}. A new copy would lack what the application's start or a hook changed: ` +
        `${listed(atRisk)}.\nMake those changes in a migration. The next scenario gets a new copy and a new start.`,
    );
  }
}

export function ofOtherStartup(parts: string[]): string {
  return (
    `The application's start wrote other things in this worker than in that of the setup tests: ${listed(parts)}. ` +
    'Rows that the setup tests hand on may name those. Make them in the seeds, or give them fixed names.'
  );
}

export function ofErasedStartup(dependants: string[], parts: string[], startup: StoreTraits['startup']): string {
  const advice =
    startup === 'kept'
      ? "It is kept only for the start of a resource with scope 'slot' or 'worker' that the config passes to withStages."
      : 'To keep it for every scenario, set `keepStartup: true`. If it should go, set `keepStartup: false`.';
  const names = dependants.map((name) => `"${name}"`).join(' or ');
  return `The start of ${names} wrote to ${parts.join(', ')}. The reset erases that. ${advice}`;
}

export const OF_OLD_SETUP =
  'Its seeds ran again, and the setup tests did not. What they left may refer to seeded data that differs now.';
