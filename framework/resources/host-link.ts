import { connect, type Socket } from 'node:net';
import { ResourceError, type Failure } from './failure.js';
import { receive, send, type Call, type Calls, type HostMessage } from './host-calls.js';
import { hurry } from './time-limit.js';

const HOST_GONE: Failure = { message: "The resource host in Playwright's runner process is gone.", frames: [] };

/** A worker's connection to the host. It stays open until the worker exits, which is how the host knows. */
export class HostLink {
  /** The `run` resources that have died, by name. */
  readonly deaths = new Map<string, Failure>();
  private readonly socket: Socket;
  private readonly waiting = new Map<number, (answer: { result?: unknown; failure?: Failure }) => void>();
  private readonly greeted: Promise<unknown>;
  private lastId = 0;

  constructor(address: string) {
    const [port, token = ''] = address.split(':');
    this.socket = connect({ host: '127.0.0.1', port: Number(port), noDelay: true }).unref();
    this.socket.write(token);
    this.socket.on('error', () => this.socket.destroy());
    this.socket.on('close', () => {
      hurry();
      for (const settle of this.waiting.values()) settle({ failure: HOST_GONE });
    });
    receive<HostMessage>(this.socket, (message) => {
      if (message.kind === 'answer') this.waiting.get(message.id)?.(message);
      else if (message.kind === 'died') this.deaths.set(message.name, message.failure);
      else hurry();
    });
    this.greeted = this.request('hello', { pid: process.pid }).catch(() => undefined);
  }

  async call<M extends keyof Calls>(method: M, request: Parameters<Calls[M]>[0]): Promise<ReturnType<Calls[M]>> {
    await this.greeted;
    return (await this.request(method, request)) as ReturnType<Calls[M]>;
  }

  private request(method: keyof Calls, request: object): Promise<unknown> {
    if (this.socket.destroyed) return Promise.reject(new ResourceError(HOST_GONE));
    const id = ++this.lastId;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, ({ result, failure }) => {
        this.waiting.delete(id);
        if (failure) reject(new ResourceError(failure));
        else resolve(result);
      });
      send(this.socket, { id, method, request } as Call);
    });
  }
}
