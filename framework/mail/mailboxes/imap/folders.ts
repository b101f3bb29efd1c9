/** The commands about folders. */
import { BadCommand, printable, Refusal } from '../door.js';
import { plainFolder } from '../folder-names.js';
import { INBOX, SEEN, withCrLf, type Account, type Folder } from '../store.js';
import { flagsIn, folderName, openFolder, SYSTEM_FLAGS, type Context, type Handler } from './context.js';
import { Selection } from './selection.js';
import { nstring, parseDateTime } from './syntax.js';

const MAX_FOLDERS = 1000;
/** RFC 6154, by which webmail finds these folders. */
const SPECIAL_USE = ['Archive', 'Drafts', 'Junk', 'Sent', 'Trash'];

const listed = ({ folders }: Account): Folder[] => [...folders.values()].filter(({ dormant }) => !dormant);
const below = (account: Account, name: string): Folder[] =>
  listed(account).filter((one) => one.name.startsWith(`${name}/`));

/** `*` is anything, and `%` anything within one level. A regular expression could take for ever on many of them. */
function matches(pattern: string, name: string): boolean {
  let reached = Array.from({ length: name.length + 1 }, (_, at) => at === 0);
  for (const sign of pattern) {
    const next: boolean[] = [];
    for (let at = 0; at <= name.length; at++) {
      const goesOn = sign === '*' || (sign === '%' && name[at - 1] !== '/');
      const isWild = sign === '*' || sign === '%';
      next[at] = isWild ? !!reached[at] || (goesOn && !!next[at - 1]) : !!reached[at - 1] && name[at - 1] === sign;
    }
    reached = next;
  }
  return !!reached[name.length];
}

function list(command: 'LIST' | 'LSUB'): Handler<Context> {
  return ({ args, wire, account }) => {
    const [reference, written] = [args.string('The reference'), args.string('The pattern')];
    args.end();
    if (!written) return void wire.send(`* ${command} (\\Noselect) "/" ""`);
    if (reference.length + written.length > 1000) throw new Refusal('[LIMIT] A pattern has at most 1000 bytes');
    const pattern = plainFolder(reference + written).replace(/^inbox(?=[*%])/i, INBOX);
    for (const { name } of listed(account)) {
      if (!matches(pattern, name) || (command === 'LSUB' && account.unsubscribed.has(name))) continue;
      const marks = [below(account, name).length > 0 ? '\\HasChildren' : '\\HasNoChildren'];
      if (SPECIAL_USE.includes(name)) marks.push(`\\${name}`);
      wire.send(`* ${command} (${marks.join(' ')}) "/" ${nstring(name)}`);
    }
    return undefined;
  };
}

function select(readOnly: boolean): Handler<Context> {
  return (context) => {
    const { args, wire, account } = context;
    context.selection = undefined;
    const name = folderName(args);
    args.end();
    const folder = openFolder(account, name, 'NONEXISTENT');
    const selection = (context.selection = new Selection(folder, readOnly));
    selection.arrivals();
    const flags = [...new Set([...SYSTEM_FLAGS, ...[...folder.copies].flatMap((copy) => copy.flags)])].join(' ');
    const unseen = selection.all().find(({ copy }) => !copy.flags.includes(SEEN));
    wire.send(
      `* FLAGS (${flags})`,
      `* OK [PERMANENTFLAGS (${readOnly ? '' : `${flags} \\*`})] Flags`,
      ...selection.counts(),
      ...(unseen ? [`* OK [UNSEEN ${unseen.number}] First unseen`] : []),
      `* OK [UIDVALIDITY ${folder.validity}] UIDs valid`,
      `* OK [UIDNEXT ${folder.nextUid}] Next UID`,
    );
    return readOnly ? 'READ-ONLY' : 'READ-WRITE';
  };
}

function checkNew(account: Account, name: string): void {
  if (listed(account).some((folder) => folder.name === name))
    throw new Refusal(`[ALREADYEXISTS] There is a folder ${printable(name)}`);
  if (/^$|^\/|\/\/|\/$|[*%]|[^ -~\x80-\xff]/.test(name))
    throw new Refusal(`[CANNOT] "${printable(name)}" is no name for a folder`);
  if (listed(account).length >= MAX_FOLDERS) throw new Refusal(`[LIMIT] A mailbox has at most ${MAX_FOLDERS} folders`);
}

function subscribe(wanted: boolean): Handler<Context> {
  return ({ args, account }) =>
    void account.subscribe(openFolder(account, folderName(args), 'NONEXISTENT').name, wanted);
}

export const FOLDER_COMMANDS: Record<string, Handler<Context>> = {
  SELECT: select(false),
  EXAMINE: select(true),
  LIST: list('LIST'),
  LSUB: list('LSUB'),
  SUBSCRIBE: subscribe(true),
  UNSUBSCRIBE: subscribe(false),
  NAMESPACE: ({ wire }) => void wire.send('* NAMESPACE (("" "/")) NIL NIL'),

  CREATE({ args, account }) {
    const name = folderName(args);
    args.end();
    checkNew(account, name);
    return void account.make(name);
  },

  DELETE({ args, account }) {
    const folder = openFolder(account, folderName(args), 'NONEXISTENT');
    if (folder.name === INBOX) throw new Refusal('[CANNOT] The inbox cannot be deleted');
    if (below(account, folder.name).length > 0) throw new Refusal('[HASCHILDREN] Delete the folders in it first');
    for (const copy of folder.copies) account.remove(copy);
    return void account.folders.delete(folder.name);
  },

  RENAME({ args, account }) {
    const folder = openFolder(account, folderName(args), 'NONEXISTENT');
    const [from, to] = [folder.name, folderName(args)];
    checkNew(account, to);
    if (from !== INBOX && to.startsWith(`${from}/`)) throw new Refusal('[CANNOT] A folder cannot be put in itself');
    // The inbox stays, and only its mail moves.
    const moved = from === INBOX ? [folder] : [folder, ...below(account, from)];
    for (const old of moved) {
      const target = account.make(to + old.name.slice(from.length));
      for (const copy of old.copies) {
        account.add(target, copy.letter, copy.flags, copy.date);
        account.remove(copy);
      }
      if (old.name !== INBOX) account.folders.delete(old.name);
    }
    return undefined;
  },

  STATUS({ args, wire, account }) {
    const folder = openFolder(account, folderName(args), 'NONEXISTENT');
    const copies = [...folder.copies];
    const figures = new Map([
      ['MESSAGES', copies.length],
      ['RECENT', copies.filter(({ recent }) => recent).length],
      ['UIDNEXT', folder.nextUid],
      ['UIDVALIDITY', folder.validity],
      ['UNSEEN', copies.filter(({ flags }) => !flags.includes(SEEN)).length],
    ]);
    const items = args.strings('The list of items').map((item) => item.toUpperCase());
    const unknown = items.find((item) => !figures.has(item));
    if (unknown !== undefined) throw new BadCommand(`There is no status item ${printable(unknown)}`);
    return void wire.send(
      `* STATUS ${nstring(folder.name)} (${items.map((item) => `${item} ${figures.get(item)}`).join(' ')})`,
    );
  },

  APPEND({ args, account }) {
    const name = folderName(args);
    const flags = Array.isArray(args.peek()) ? flagsIn(args.strings('The flags')) : [];
    const date = args.left > 1 ? parseDateTime(args.string('The date')) : undefined;
    const raw = withCrLf(Buffer.from(args.string('The message'), 'latin1'));
    args.end();
    const folder = openFolder(account, name, 'TRYCREATE');
    if (raw.length === 0) throw new Refusal('The message is empty');
    return `APPENDUID ${folder.validity} ${account.append(folder, raw, flags, date).uid}`;
  },
};
