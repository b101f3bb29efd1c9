const HURRIED_LIMIT = 3000;

let hurried = false;
const waiting = new Set<() => void>();

/** After an interruption, no clean-up may take more than a few seconds: the watchdog removes what it leaves. */
export function hurry(): void {
  hurried = true;
  for (const shorten of waiting) shorten();
}

/** Settles as `work` does, or rejects with `late()` after `ms`. 0 is no limit. The work itself goes on. */
export async function within<T>(ms: number, work: () => T | Promise<T>, late: () => Error): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<T>((resolve, reject) => {
      if (ms) timer = setTimeout(() => reject(late()), ms);
      Promise.resolve(work()).then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
  }
}

/** Runs a clean-up within `ms`, or less once the run is interrupted. */
export async function cleanUpWithin(ms: number, cleanUp: () => unknown): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  let shorten = (): void => undefined;
  const cutShort = new Promise<never>((_resolve, reject) => {
    const error = (): Error => new Error(`The run was interrupted, and it needed over ${HURRIED_LIMIT} ms more.`);
    shorten = () => void (timer ??= setTimeout(() => reject(error()), HURRIED_LIMIT));
  });
  waiting.add(shorten);
  if (hurried) shorten();
  try {
    const late = (): Error => new Error(`It took longer than ${ms} ms. If it needs more, raise its stopTimeout.`);
    await within(ms, () => Promise.race([cleanUp(), cutShort]), late);
  } finally {
    clearTimeout(timer);
    waiting.delete(shorten);
  }
}
