/**
 * All that we use of smtp-server and that it does not publish: two changes to its connections, and the form of its
 * log. Where smtp-server is built differently, nothing is changed and nothing is heard.
 */
import type { SMTPServerOptions } from 'smtp-server';

interface Connection {
  _ready?: unknown;
  connectionReady?: unknown;
  _parseAddressCommand?(name: string, command: Buffer | string): { address: string } | false;
}

interface Server {
  connect?(...args: never[]): void;
  connections?: Iterable<object>;
}

export function adjustConnections(server: Server): void {
  const connect = server.connect?.bind(server);
  if (!connect) return;
  server.connect = (...args) => {
    connect(...args);
    const connection = [...(server.connections ?? [])].at(-1);
    if (!connection) return;
    acceptQuotedAddresses(connection);
    greetAtOnce(connection);
  };
}

/** smtp-server greets each client after a fixed 100 ms, to catch spammers who talk too soon. */
function greetAtOnce(connection: Connection): void {
  const greet = connection.connectionReady;
  if (connection._ready !== false || typeof greet !== 'function') return;
  // The timer's own call then does nothing.
  connection.connectionReady = () => undefined;
  greet.call(connection);
}

/** RFC 5321, 4.1.2: a local part in quotes, which can hold spaces, `@` and angle brackets. */
const QUOTED = /^([^:]*:\s*<)("(?:[^\p{Cc}"\\]|\\[ -~])*")(?=@)/u;
const STAND_IN = 'quoted';

/** smtp-server splits a command at its spaces, and so refuses `"front desk"@shop.test`. */
function acceptQuotedAddresses(connection: Connection): void {
  const parse = connection._parseAddressCommand?.bind(connection);
  if (!parse) return;
  connection._parseAddressCommand = (name, command) => {
    const local = QUOTED.exec(String(command))?.[2];
    if (!local) return parse(name, command);
    const parsed = parse(name, String(command).replace(QUOTED, `$1${STAND_IN}`));
    return parsed && { ...parsed, address: local + parsed.address.slice(STAND_IN.length) };
  };
}

/** Hears each connection's dialogue. `id` is that of its session. */
export interface Listener {
  onCommand(id: string | undefined, line: string): void;
  onReply(id: string | undefined, line: string): void;
}

/** smtp-server refuses some commands before any hook runs, and only its log tells. */
export function overhearingLogger({ onCommand, onReply }: Listener): SMTPServerOptions['logger'] {
  const debug = ({ tnx, cid }: { tnx?: string; cid?: string }, direction: string, line: unknown): void => {
    if (tnx === 'command' && direction === 'C:') onCommand(cid, String(line));
    if (tnx === 'send') onReply(cid, String(line));
  };
  const ignore = (): void => undefined;
  return { debug, trace: ignore, info: ignore, warn: ignore, error: ignore, fatal: ignore };
}
