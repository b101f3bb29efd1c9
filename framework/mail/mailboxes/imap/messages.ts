/** The commands about the mails of the selected folder. */
import { BadCommand, Refusal } from '../door.js';
import { DELETED } from '../store.js';
import { distinct, flagsIn, folderName, hasFlag, openFolder, type Handler, type InFolder } from './context.js';
import { fetch } from './fetch.js';
import { search } from './search.js';
import type { Numbered } from './selection.js';

function checkWritable({ selection }: InFolder): void {
  if (selection.readOnly) throw new Refusal('[READ-ONLY] The folder was opened with EXAMINE');
}

function expunge({ account }: InFolder, mails: Numbered[]): void {
  for (const { copy } of mails) if (copy.flags.includes(DELETED)) account.remove(copy);
}

/** Gives the mails, and UIDPLUS's code that says where they went (RFC 4315). */
function copyAll({ args, account, selection, byUid }: InFolder): [Numbered[], string | undefined] {
  const mails = selection.pick(args.string('The set of messages'), byUid);
  const name = folderName(args);
  args.end();
  const folder = openFolder(account, name, 'TRYCREATE');
  const uids = mails.map(({ copy }) => account.add(folder, copy.letter, copy.flags, copy.date).uid);
  return [
    mails,
    uids.length > 0
      ? `COPYUID ${folder.validity} ${mails.map(({ copy }) => copy.uid).join(',')} ${uids.join(',')}`
      : undefined,
  ];
}

export const MESSAGE_COMMANDS: Record<string, Handler<InFolder>> = {
  FETCH: fetch,
  SEARCH: search,
  COPY: (context) => copyAll(context)[1],

  MOVE(context) {
    checkWritable(context);
    const [mails, code] = copyAll(context);
    if (code) context.wire.send(`* OK [${code}] Moved`);
    for (const { copy } of mails) context.account.remove(copy);
    return undefined;
  },

  STORE(context) {
    const { args, wire, account, selection, byUid } = context;
    const mails = selection.pick(args.string('The set of messages'), byUid);
    const [matched, sign, silent] = /^([+-]?)FLAGS(\.SILENT)?$/.exec(args.word('FLAGS')) ?? [];
    if (!matched) throw new BadCommand('STORE takes FLAGS, +FLAGS or -FLAGS');
    const flags = flagsIn(args.strings('The list of flags'));
    args.end();
    checkWritable(context);
    for (const { copy, number } of mails) {
      const kept =
        sign === '-'
          ? copy.flags.filter((flag) => !hasFlag(flags, flag))
          : distinct([...(sign ? copy.flags : []), ...flags]);
      account.setFlags(copy, kept);
      if (silent) selection.assumeKnown(copy);
      else wire.send(`* ${number} FETCH (${byUid ? `UID ${copy.uid} ` : ''}${selection.flagsOf(copy)})`);
    }
    return undefined;
  },

  EXPUNGE(context) {
    const { args, selection, byUid } = context;
    const mails = byUid ? selection.pick(args.string('The set of UIDs'), true) : selection.all();
    args.end();
    checkWritable(context);
    return void expunge(context, mails);
  },
};

/** Those that have no form with UID. CLOSE and UNSELECT also end the selection. */
export const SELECTION_COMMANDS: Record<string, Handler<InFolder>> = {
  CHECK: () => undefined,
  UNSELECT: () => undefined,
  CLOSE: (context) => void (context.selection.readOnly || expunge(context, context.selection.all())),
};
