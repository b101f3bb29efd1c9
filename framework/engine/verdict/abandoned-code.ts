/** A failure cuts waits short, but nothing can stop the code that was waited for. This tells whether any may be left. */

/** What an idle worker has: its link to the runner, and its output. */
const OF_IDLE_WORKER = /^(PipeWrap|TTYWrap|SimpleWriteWrap|WriteWrap)$/;
/** It ends by itself in a moment. Playwright's own is often under way still, after a test that never had to wait. */
const BRIEF = /^(FSReq\w+|CloseReq|Immediate)$/;

/** The steps, hooks and bodies of one test that nobody waits for any more. */
export class AbandonedCode {
  readonly #running = new Set<Promise<unknown>>();

  get isRunning(): boolean {
    return this.#running.size > 0;
  }

  add(work: Promise<unknown>, onError: (error: unknown) => void): void {
    const ended: Promise<unknown> = work.catch(onError).then(() => this.#running.delete(ended));
    this.#running.add(ended);
  }
}

/**
 * Code that we never saw, such as the other half of a failed `Promise.all`, can go on only when a timer, a request, a
 * connection or a child process wakes it.
 */
export function couldWakeCode(): boolean {
  return process.getActiveResourcesInfo().some((kind) => !OF_IDLE_WORKER.test(kind));
}

export function hasBriefWork(): boolean {
  return process.getActiveResourcesInfo().some((kind) => BRIEF.test(kind));
}
