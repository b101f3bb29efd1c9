/** All that we use of pg and that it does not publish: the messages of its connection. */
import type { Duplex } from 'node:stream';
import type { Client, ClientBase, Connection } from 'pg';

type CopyData = () => AsyncIterable<string | Buffer>;

export interface Reply {
  /** How many of the statements succeeded. */
  completed: number;
  error?: Error & { code?: string; position?: string; detail?: string; hint?: string; where?: string };
  columns: string[];
  rows: (string | null)[][];
}

export interface Request {
  data?: CopyData;
  wantsRows?: boolean;
}

interface CopyConnection extends Connection {
  sendCopyFromChunk(chunk: Buffer): void;
  endCopyFrom(): void;
  sendCopyFail(message: string): void;
}

function drained(stream: Duplex): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => resolve(void stream.off('drain', done).off('close', done));
    stream.on('drain', done).on('close', done);
  });
}

/** The process id that the server told the client when it connected. */
export function announcedProcessId(client: ClientBase): number | undefined {
  return (client as { processID?: number }).processID;
}

/**
 * Sends SQL as psql does. The driver's own query cannot send COPY data, or say which of its statements failed. It
 * never rejects: the reply holds the error.
 */
export function send(client: Client, sql: string, { data, wantsRows }: Request = {}): Promise<Reply> {
  const reply: Reply = { completed: 0, columns: [], rows: [] };
  const ignore = (): void => undefined;

  async function copyIn(connection: CopyConnection): Promise<void> {
    try {
      if (!data) throw new Error('COPY FROM STDIN must be a statement of its own');
      for await (const piece of data()) {
        if (reply.error) return;
        connection.sendCopyFromChunk(Buffer.from(piece));
        if (connection.stream.writableNeedDrain) await drained(connection.stream);
      }
      if (!reply.error) connection.endCopyFrom();
    } catch (error) {
      reply.error ??= error as Error;
      connection.sendCopyFail('the data could not be read');
    }
  }

  return new Promise((resolve) => {
    client.query({
      submit: (connection: Connection) => connection.query(sql),
      handleRowDescription: ({ fields }: { fields: { name: string }[] }) => {
        [reply.columns, reply.rows] = [fields.map(({ name }) => name), []];
      },
      handleDataRow: ({ fields }: { fields: (string | null)[] }) => wantsRows && reply.rows.push(fields),
      handleCommandComplete: () => reply.completed++,
      handleCopyInResponse: copyIn,
      handleCopyData: ignore,
      handleEmptyQuery: ignore,
      handleReadyForQuery: () => resolve(reply),
      handleError(error: Error) {
        reply.error ??= error;
        resolve(reply);
      },
    });
  });
}
