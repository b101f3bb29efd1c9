import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Outcome, Reply } from '../service-calls.js';
import { LARGEST_SHOWN } from '../shown.js';

export function textReply(status: number, text: string): Reply {
  return { status, headers: { 'content-type': 'text/plain; charset=utf-8' }, body: Buffer.from(`${text}\n`) };
}

/** Unlike a 5xx or a closed connection, it makes few clients try again. */
export const ENDED = textReply(410, 'The scenario has ended.');

export interface Waits {
  /** For each call that waits, what cuts that short. */
  readonly waiting: Set<() => void>;
  ending: boolean;
}

/** Ends one call, and never waits longer than its caller or its scenario. */
export class Responder {
  readonly #response: ServerResponse;
  readonly #scenario: Waits | undefined;
  readonly #onEnd: (outcome: Outcome) => void;

  constructor(response: ServerResponse, scenario: Waits | undefined, onEnd: (outcome: Outcome) => void) {
    this.#response = response;
    this.#scenario = scenario;
    this.#onEnd = onEnd;
  }

  async send({ status, headers, body, delay }: Reply): Promise<void> {
    if (delay) await this.#wait(delay);
    const response = this.#response;
    if (response.destroyed) return this.#onEnd({ kind: 'abandoned' });
    response.statusCode = status;
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
    response.end(body);
    const shown = body.subarray(0, body.length > LARGEST_SHOWN ? 0 : undefined);
    this.#onEnd({ kind: 'replied', status, headers, body: shown, size: body.length });
  }

  async hang(): Promise<void> {
    await this.patiently(() => new Promise<never>(() => undefined));
    await this.send(ENDED);
  }

  async drop(delay?: number): Promise<void> {
    if (delay) await this.#wait(delay);
    this.#response.destroy();
    this.#onEnd({ kind: 'dropped' });
  }

  /** Gives nothing if the caller or the scenario goes first. */
  patiently<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T | undefined> {
    const [response, scenario] = [this.#response, this.#scenario];
    return new Promise((resolve, reject) => {
      const controller = new AbortController();
      const release = (value?: T): void => {
        scenario?.waiting.delete(release);
        response.off('close', release);
        resolve(value);
        controller.abort();
      };
      scenario?.waiting.add(release);
      response.on('close', release);
      if (scenario?.ending || response.destroyed) release();
      else work(controller.signal).then(release, (error: Error) => (reject(error), release()));
    });
  }

  #wait(delay: number): Promise<unknown> {
    return this.patiently((signal) => sleep(delay, undefined, { signal }));
  }
}
