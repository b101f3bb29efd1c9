import type { ArrivingCall } from '../service-calls.js';

interface Arrival {
  call: ArrivingCall;
  reading: AbortController;
  ended: Promise<unknown>;
}

/** One scenario's calls whose bodies are still on their way. */
export class Arrivals {
  readonly #all = new Set<Arrival>();
  #lastId = 0;

  get calls(): ArrivingCall[] {
    return [...this.#all].map(({ call }) => call);
  }

  /** Lists the call until `read` has ended. */
  async during(head: Omit<ArrivingCall, 'id'>, read: (cutOff: AbortSignal) => Promise<void>): Promise<void> {
    const reading = new AbortController();
    const arrival = { call: { ...head, id: ++this.#lastId }, reading, ended: read(reading.signal) };
    this.#all.add(arrival);
    await arrival.ended.finally(() => this.#all.delete(arrival));
  }

  /** Waits for those that have begun by now. One that takes longer counts as a call that broke off. */
  async readToEnd(milliseconds: number): Promise<void> {
    const begun = [...this.#all];
    const timer = setTimeout(() => begun.forEach(({ reading }) => reading.abort()), milliseconds);
    await Promise.allSettled(begun.map(({ ended }) => ended));
    clearTimeout(timer);
  }
}
