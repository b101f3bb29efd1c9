/**
 * psql commits each statement, and migration tools put a file in one transaction. Files rely on either, so a file
 * runs in one transaction, which is committed early wherever Postgres says that a statement needs that.
 */
import type { Client } from 'pg';
import { lineEndsIn } from './decode.js';
import type { Statement } from './scanner.js';
import { send, type Reply, type Request } from './wire.js';

export interface Placed extends Statement {
  file: string;
}

/** An error that names its file and line. */
export class SqlError extends Error {}

const SAVEPOINT = 'stages_statement';
const BATCH_CHARACTERS = 128 * 1024;
/** Not in a transaction block; a procedure that commits. */
const NEEDS_NO_TRANSACTION = ['25001', '2D000'];
/** A new enum value; pending trigger events; too many locks. */
const NEEDS_A_COMMIT = ['55P04', '55006', '53200'];
const BEGINS = /^(begin|start\s+transaction)\b/i;
const ENDS = /^(commit|end|abort|rollback(?!\s+(\w+\s+)?to\b)|prepare\s+transaction)\b/i;
/** These cannot run inside our savepoints. */
const OWNS_TRANSACTION = /^(savepoint|set\s+(local\s+)?transaction)\b/i;
const LOCAL_SETTING = /^(set\s+local\b|select\s+(pg_catalog\.)?set_config\s*\([^]*,\s*true\s*\)\s*;?$)/i;
const COMMITS = String.raw`(commit|rollback)(\s+and\s+(no\s+)?chain)?\s*;`;
const SOME_PROCEDURE_COMMITS = `select from pg_catalog.pg_proc where prokind = 'p' and prosrc ~* $1`;

export class Transactions {
  readonly #client: Client;
  readonly #wraps: boolean;
  /** `ours` has a savepoint before the last statement, and `unguarded` is ours without one. */
  #state: 'none' | 'ours' | 'unguarded' | 'theirs' = 'none';
  /** They hold to the end of the file, so they are repeated after an early commit. */
  #localSettings: string[] = [];
  #hasNewEnumValue = false;
  #batch: Placed[] = [];
  #batchLength = 0;

  /** @param wraps False where the file says that it wants no transaction. */
  constructor(client: Client, wraps: boolean) {
    this.#client = client;
    this.#wraps = wraps;
  }

  /** Holds an INSERT back, to send it with those that follow. Tells whether it did. */
  defer(statement: Placed): boolean {
    // A batch is never tried again, because its first rows have drawn numbers from sequences.
    if (this.#hasNewEnumValue || !this.#wraps || this.#batchLength > BATCH_CHARACTERS) return false;
    if (!/^insert\b/i.test(statement.text) || !statement.text.endsWith(';')) return false;
    this.#batch.push(statement);
    this.#batchLength += statement.text.length;
    return true;
  }

  /** @param excuses Errors for which it says true are given back, and undo only their own statement. */
  async run(statement: Placed, request?: Request, excuses?: (code?: string) => boolean): Promise<Reply> {
    await this.flush();
    const { text } = statement;
    if (BEGINS.test(text) || ENDS.test(text)) return this.#control(statement);
    if (OWNS_TRANSACTION.test(text) && this.#state !== 'theirs') await this.#dropGuard();
    const alone = this.#state !== 'theirs' && (await this.#commitsItself(text));
    if (alone) await this.#commit(statement);

    const attempt = async (wrapped: boolean): Promise<Reply> => {
      const reply = await this.#send([statement], wrapped, request);
      if (reply.error && this.#state === 'ours') await send(this.#client, `rollback to ${SAVEPOINT}`);
      return reply;
    };
    let reply = await attempt(!alone);
    const code = reply.error?.code ?? '';
    if (this.#state === 'ours' && !request?.data && [...NEEDS_NO_TRANSACTION, ...NEEDS_A_COMMIT].includes(code)) {
      await this.#commit(statement);
      reply = await attempt(NEEDS_A_COMMIT.includes(code));
    }
    if (reply.error && (this.#state === 'theirs' || !excuses?.(reply.error.code))) throw failed(statement, reply);
    if (this.#wraps && this.#state !== 'theirs' && LOCAL_SETTING.test(text)) this.#localSettings.push(`${text}\n;`);
    this.#hasNewEnumValue ||= !request?.data && /\badd\s+value\b/i.test(text);
    return reply;
  }

  async flush(): Promise<void> {
    const batch = this.#batch;
    if (!batch.length) return;
    [this.#batch, this.#batchLength] = [[], 0];
    const reply = await this.#send(batch, true);
    if (!reply.error) return;
    // A syntax error is found before any statement runs.
    let position = Number(reply.error.position ?? 0);
    let index = position ? 0 : Math.min(reply.completed, batch.length - 1);
    for (
      let length;
      index < batch.length - 1 && position > (length = [...(batch[index] as Placed).text].length);
      index++
    ) {
      position -= length;
    }
    reply.error.position = String(position);
    throw failed(batch[index] as Placed, reply);
  }

  async finish(end: Placed): Promise<void> {
    await this.flush();
    if (this.#state === 'theirs') throw new SqlError(`${end.file} begins a transaction and does not commit it.`);
    await this.#commit(end);
  }

  async #control(statement: Placed): Promise<Reply> {
    const { text } = statement;
    if (this.#state !== 'theirs') await this.#commit(statement);
    const reply = await send(this.#client, text);
    if (reply.error) throw failed(statement, reply);
    this.#state = BEGINS.test(text) || /\band\s+chain\b/i.test(text) ? 'theirs' : 'none';
    this.#localSettings = [];
    return reply;
  }

  /** Trying such a statement in a transaction first would run its beginning twice. */
  async #commitsItself(text: string): Promise<boolean> {
    if (!/^(do|call)\b/i.test(text)) return false;
    if (new RegExp(String.raw`\b${COMMITS}`, 'i').test(text)) return true;
    return /\bcall\b/i.test(text) && Boolean((await this.#client.query(SOME_PROCEDURE_COMMITS, [COMMITS])).rowCount);
  }

  async #dropGuard(): Promise<void> {
    if (this.#state === 'ours') await this.#client.query(`release ${SAVEPOINT}`);
    if (this.#state === 'none') await this.#client.query(['begin;', ...this.#localSettings].join(''));
    this.#state = 'unguarded';
  }

  async #commit(place: Placed): Promise<void> {
    if (this.#state === 'none') return;
    [this.#state, this.#hasNewEnumValue] = ['none', false];
    const reply = await send(this.#client, 'commit');
    if (reply.error) throw failed(place, reply);
  }

  /** The reply counts statements and characters from the first of `statements`. */
  async #send(statements: Placed[], wrapped: boolean, request?: Request): Promise<Reply> {
    const before = this.#state === 'ours' ? [`release ${SAVEPOINT};`] : [];
    if (this.#state === 'none' && wrapped && this.#wraps) before.push('begin;', ...this.#localSettings);
    if (before.length) {
      // It is a message of its own, so that the savepoint is there after a syntax error too.
      await this.#client.query(`${before.join('')}savepoint ${SAVEPOINT}`);
      this.#state = 'ours';
    }
    return send(this.#client, statements.map(({ text }) => text).join(''), request);
  }
}

function failed({ file, line, text }: Placed, { error }: Reply): SqlError {
  const before = Number(error?.position) ? [...text].slice(0, Number(error?.position) - 1).join('') : '';
  const row = /^COPY .*?, line (\d+)/.exec(error?.where ?? '')?.[1];
  const offset = row && /\bstdin\b[^]*;$/i.test(text) ? lineEndsIn(text) + Number(row) : lineEndsIn(before);
  const lines = [`${file}:${line + offset}: ${error?.message}`, error?.detail, error?.hint, error?.where];
  return new SqlError(lines.filter(Boolean).join('\n'));
}
