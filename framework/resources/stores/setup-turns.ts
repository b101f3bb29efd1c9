import { mkdirSync, readdirSync, readFileSync, linkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRunning } from '../leftovers/signals.js';

const PAUSE = 25;
const OVER = 'over';

/**
 * Waits until no other worker has the turn, and gives the function that ends this one. Each turn is a numbered file
 * that only one worker can make, and it is also over when its worker has been killed.
 */
export async function takeTurn(folder: string): Promise<() => void> {
  mkdirSync(folder, { recursive: true });
  const pathOf = (turn: number): string => join(folder, `turn-${turn}`);
  for (; ; await sleep(PAUSE)) {
    const last = readdirSync(folder).filter((name) => name.startsWith('turn-')).length;
    const holder = last ? readFileSync(pathOf(last), 'utf8') : OVER;
    if (holder !== OVER && isRunning(Number(holder))) continue;
    // A link appears with its content, where a new file would be empty for a moment.
    const draft = join(folder, `draft-${process.pid}-${last}`);
    writeFileSync(draft, String(process.pid));
    try {
      linkSync(draft, pathOf(last + 1));
      return () => writeFileSync(draft, OVER);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
  }
}
