import type { ChannelAddress } from '../../channel/channel.js';
import { Link } from '../../channel/link.js';
import { type Failure, failureOf, ResourceError } from '../failure.js';
import type { HostCalls, HostNotice } from '../host/calls.js';
import { hurry } from '../time-limit.js';

/** A worker's connection to the host. It stays open until the worker exits, which is how the host knows. */
export class HostLink {
  /** The `run` and `slot` resources that have died, by name. */
  readonly deaths = new Map<string, Failure>();
  readonly #link: Link<HostCalls, HostNotice>;
  readonly #greeted: Promise<unknown>;

  constructor(address: ChannelAddress, slot: number, onDeath: () => void) {
    this.#link = new Link<HostCalls, HostNotice>(address, {
      onNotice: (notice) => {
        if (notice.kind !== 'died') return hurry();
        this.deaths.set(notice.name, notice.failure);
        onDeath();
      },
      onClose: hurry,
      whenGone: "The resource host in Playwright's runner process is gone.",
    }).unref();
    this.#greeted = this.#link.call('hello', { pid: process.pid, slot }).catch(() => undefined);
  }

  async call<M extends keyof HostCalls>(
    method: M,
    request: Parameters<HostCalls[M]>[0],
  ): Promise<ReturnType<HostCalls[M]>> {
    await this.#greeted;
    return this.#link.call(method, request).catch((error: unknown) => {
      throw new ResourceError(failureOf(error));
    });
  }
}
