import type { Socket } from 'node:net';
import { hosted } from './configured.js';
import { failureOf, ResourceError, throwAll, type Failure } from './failure.js';
import type { ResourceNode } from './graph.js';
import { packHandle } from './handle.js';
import { receive, send, type Call, type Calls, type HostMessage } from './host-calls.js';
import { dismissWatchdog, guard } from './leftovers/guard.js';
import { Running } from './running.js';
import { hurry, within } from './time-limit.js';

const TIME_FOR_WORKERS_TO_LEAVE = 4000;

type Handlers = {
  [M in keyof Calls]: (...request: Parameters<Calls[M]>) => ReturnType<Calls[M]> | Promise<ReturnType<Calls[M]>>;
};

/** Lives in the runner's process. It owns the `run` resources, and remembers what workers must not forget. */
export class Host {
  private readonly workers = new Set<Socket>();
  private readonly deaths = new Map<string, Failure>();
  private readonly failedStarts = new Map<string, Failure>();
  private readonly runFailures: Failure[] = [];
  private run = hosted.run;
  private readonly running: Running;
  private recovery?: Promise<void>;
  private stopping?: Promise<void>;

  constructor() {
    const died = ({ name }: ResourceNode, failure: Failure): void => {
      this.deaths.set(name, failure);
      this.broadcast({ kind: 'died', name, failure });
    };
    this.running = new Running({ died, stopFailed: (failure) => this.runFailures.push(failure) }, (node, lifetime) =>
      this.running
        .needsOf(node)
        .then((needs) => this.running.start(node, lifetime, needs))
        .catch((error: unknown) => {
          this.failedStarts.set(node.name, failureOf(error));
          throw error;
        }),
    );
  }

  admit(socket: Socket): void {
    this.workers.add(socket);
    socket.on('close', () => this.workers.delete(socket));
    const handlers = this.handlersFor(socket);
    receive<Call>(socket, ({ id, method, request }) => {
      Promise.resolve(this.recovery)
        .then(() => (handlers[method] as (request: unknown) => unknown)(request))
        .then(
          (result) => send(socket, { kind: 'answer', id, result }),
          (error: unknown) => send(socket, { kind: 'answer', id, failure: failureOf(error) }),
        );
    });
  }

  interrupt(): void {
    hurry();
    this.broadcast({ kind: 'interrupted' });
  }

  /** Stops everything, once. It rejects when a resource died or failed to stop, here or in a worker. */
  stop(): Promise<void> {
    return (this.stopping ??= (async () => {
      const leaving = [...this.workers].map((socket) => new Promise((resolve) => socket.on('close', resolve)));
      // Workers are left only after an interruption. Their resources should stop before ours, but may hang.
      await within(TIME_FOR_WORKERS_TO_LEAVE, () => Promise.all(leaving), Error).catch(() => undefined);
      await this.running.stop();
      await dismissWatchdog();
      throwAll([...this.deaths.values(), ...this.runFailures]);
    })());
  }

  private handlersFor(socket: Socket): Handlers {
    return {
      hello: async ({ pid }) => {
        socket.on('close', guard({ kind: 'worker', pid }));
        if (this.run !== hosted.run) this.recovery = this.forgetFailures();
        await this.recovery;
        for (const [name, failure] of this.deaths) send(socket, { kind: 'died', name, failure });
      },
      handle: async ({ name }) => {
        if (this.stopping) throw new Error(`The resource "${name}" cannot start, because the run is ending.`);
        return packHandle(name, await this.running.get(this.named(name)));
      },
      takeStarts: () => this.running.takeStarts(),
      logs: ({ names, since }) =>
        Object.fromEntries(names.map((name) => [name, this.running.logOf(this.named(name), since)])),
      mayStart: ({ key }) => {
        const failure = this.failedStarts.get(key);
        if (failure) throw new ResourceError(failure);
      },
      startFailed: ({ key, failure }) => void this.failedStarts.set(key, this.failedStarts.get(key) ?? failure),
      failRun: ({ failure }) => void this.runFailures.push(failure),
    };
  }

  /** UI mode and watch mode keep one host for many runs. What failed or died in one is tried again in the next. */
  private forgetFailures(): Promise<void> {
    this.run = hosted.run;
    const broken = new Set([...this.deaths.keys(), ...this.failedStarts.keys()]);
    for (const memory of [this.deaths, this.failedStarts]) memory.clear();
    return this.running.stop(({ name }) => broken.has(name));
  }

  private named(name: string): ResourceNode {
    const node = hosted.nodes.find((each) => each.name === name && each.scope === 'run');
    if (node) return node;
    throw new Error(
      `The resource "${name}" was not there when the runner loaded the config. ` +
        'Restart Playwright, and define the same resources in every process.',
    );
  }

  private broadcast(message: HostMessage): void {
    for (const socket of this.workers) send(socket, message);
  }
}
