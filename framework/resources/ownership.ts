import { AsyncLocalStorage } from 'node:async_hooks';

export interface Owner {
  crashed(error: unknown): void;
  /** Says that the resource is about to read or run `file`. */
  uses(file: string): void;
}

/** The resource whose `start` or `connect` set the running code going, however long ago. */
export const owner = new AsyncLocalStorage<Owner | undefined>();

/**
 * An error that a `run` resource's server throws where nobody catches would end the runner, and the report with it.
 * Until the function returned is called, it is that resource's death. Any other error does what it would have done.
 */
export function containCrashes(): () => void {
  const undo = (): void => void process.off('uncaughtException', listener);
  function listener(error: unknown): void {
    const resource = owner.getStore();
    if (resource) return resource.crashed(error);
    if (process.listenerCount('uncaughtException') > 1) return;
    undo();
    process.nextTick(() => {
      throw error;
    });
  }
  process.on('uncaughtException', listener);
  return undo;
}

/** For a child process that is looked after in another way than by `guardChildProcesses`. */
export function unguarded<T>(work: () => T): T {
  return owner.run(undefined, work);
}
