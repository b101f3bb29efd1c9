/**
 * IMAP4rev1 (RFC 3501), with IDLE, MOVE, UIDPLUS, UNSELECT, NAMESPACE, ID, LITERAL+ and SASL-IR. Commands run one
 * after the other, and a session hears of other sessions' changes at the end of each.
 */
import {
  authenticate,
  BadCommand,
  checkSecure,
  logIn,
  MAX_LINE,
  MECHANISMS,
  needsTls,
  printable,
  Refusal,
  type Door,
} from '../door.js';
import type { Account } from '../store.js';
import type { Wire } from '../wire.js';
import type { Context } from './context.js';
import { FOLDER_COMMANDS } from './folders.js';
import { MESSAGE_COMMANDS, SELECTION_COMMANDS } from './messages.js';
import type { Selection } from './selection.js';
import { Arguments, readCommand } from './syntax.js';

const EXTENSIONS = 'IMAP4rev1 LITERAL+ SASL-IR ID IDLE MOVE UIDPLUS UNSELECT NAMESPACE CHILDREN';

const lookUp = <T>(commands: Record<string, T>, name: string): T | undefined =>
  Object.hasOwn(commands, name) ? commands[name] : undefined;

class Session {
  account: Account | undefined;
  selection: Selection | undefined;
  readonly #door: Door;
  readonly #wire: Wire;

  constructor(door: Door, wire: Wire) {
    this.#door = door;
    this.#wire = wire;
  }

  get capabilities(): string {
    const login = needsTls(this.#door, this.#wire)
      ? ['STARTTLS', 'LOGINDISABLED']
      : MECHANISMS.map((name) => `AUTH=${name}`);
    return ['CAPABILITY', EXTENSIONS, ...(this.account ? [] : login)].join(' ');
  }

  tell(lines: string[] = []): void {
    if (lines.length > 0) this.#wire.send(lines.join('\r\n'));
  }

  /** Gives the code for the tagged OK, if there is one. */
  async run(name: string, args: Arguments): Promise<string | undefined> {
    const { account } = this;
    const wire = this.#wire;
    if (name === 'CAPABILITY') return void wire.send(`* ${this.capabilities}`);
    if (name === 'ID') return void wire.send('* ID ("name" "playwright-stages")');
    if (name === 'LOGOUT') return void wire.send('* BYE Logging out');
    if (name === 'NOOP') return undefined;
    if (name === 'STARTTLS') {
      if (needsTls(this.#door, wire)) return undefined;
      throw new BadCommand(wire.secure ? 'TLS is on already' : 'TLS is not offered');
    }
    if (!account) return this.#logIn(name, args);
    if (name === 'IDLE') return this.#idle();

    const context: Context = { args, wire, account, selection: this.selection };
    const onFolders = lookUp(FOLDER_COMMANDS, name);
    if (onFolders) {
      try {
        return await onFolders(context);
      } finally {
        this.selection = context.selection;
      }
    }
    const byUid = name === 'UID';
    const onMails = byUid
      ? lookUp(MESSAGE_COMMANDS, args.word('The command after UID'))
      : (lookUp(MESSAGE_COMMANDS, name) ?? lookUp(SELECTION_COMMANDS, name));
    if (!onMails) throw new BadCommand('This server does not have that command, or not after the login');
    const { selection } = this;
    if (!selection) throw new BadCommand('Select a folder first');
    // A client that only ever searches must find the new mail too.
    this.tell(selection.arrivals());
    if (name === 'CLOSE' || name === 'UNSELECT') this.selection = undefined;
    return onMails({ ...context, selection, byUid });
  }

  async #logIn(name: string, args: Arguments): Promise<string> {
    if (name === 'AUTHENTICATE') {
      const mechanism = args.string('The mechanism');
      this.account = await authenticate(
        this.#door,
        this.#wire,
        mechanism,
        args.left > 0 ? args.string('The response') : undefined,
      );
    } else if (name === 'LOGIN') {
      checkSecure(this.#door, this.#wire);
      this.account = logIn(this.#door, args.string('The user name'), args.string('The password'));
    } else throw new BadCommand('Log in first');
    return this.capabilities;
  }

  async #idle(): Promise<undefined> {
    const { selection } = this;
    // Changes that come together are told together, and after the change is whole.
    const listener = (): void => queueMicrotask(() => this.tell(selection?.news(true)));
    this.#wire.send('+ Idling');
    listener();
    selection?.folder.listeners.add(listener);
    const line = await this.#wire.line(MAX_LINE).finally(() => selection?.folder.listeners.delete(listener));
    if (line.trim().toUpperCase() !== 'DONE') throw new BadCommand('IDLE ends with DONE');
    return undefined;
  }
}

export async function serveImap(door: Door, wire: Wire): Promise<void> {
  const session = new Session(door, wire);
  wire.send(`* OK [${session.capabilities}] playwright-stages ready`);
  for (let name = ''; name !== 'LOGOUT'; await wire.drained()) {
    const { tag, tokens, problem } = await readCommand(wire, session.account ? door.settings.maxSize : 0);
    const args = new Arguments(tokens);
    let result: string;
    try {
      if (problem) throw new (problem.startsWith('[') ? Refusal : BadCommand)(problem);
      name = args.word('The command');
      const code = await session.run(name, args);
      result = `OK ${code ? `[${code}] ` : ''}${name} completed`;
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof BadCommand)) throw error;
      result = `${error instanceof Refusal ? 'NO' : 'BAD'} ${error.message}`;
      // Before the login, an unknown word can be a password.
      if (session.account)
        door.tell(
          `refused ${problem ? 'a command' : printable(name === 'UID' && typeof tokens[1] === 'string' ? `UID ${tokens[1]}` : name)}: ${error.message}`,
        );
    }
    const mayRenumber = !problem && !['FETCH', 'STORE', 'SEARCH'].includes(name);
    if (name !== 'LOGOUT') session.tell(session.selection?.news(mayRenumber));
    wire.send(`${tag} ${result}`);
    if (name === 'STARTTLS' && result.startsWith('OK') && door.secureContext) wire.startTls(door.secureContext);
  }
}
