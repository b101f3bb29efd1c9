import { once } from 'node:events';
import { connect } from 'node:net';
import { ImapFlow } from 'imapflow';
import type { MailboxEndpoint } from '../../framework/mail/server/start.js';

export const SUPPORT = 'support@shop.test';
export const BOTH = { scope: 'slot', imap: { folders: ['Done', 'Gelöscht'] }, pop3: true } as const;

export async function imapFlow({ imap }: { imap?: MailboxEndpoint }, user = SUPPORT, options = {}) {
  const client = new ImapFlow({ ...imap!, auth: { user, pass: 'secret' }, logger: false, ...options });
  await client.on('error', () => undefined).connect();
  return client;
}

/** A client that says exactly what it is told to. `say` gives all that came up to the line that matches `last`. */
export async function talkTo({ host, port }: MailboxEndpoint) {
  const socket = connect({ host, port })
    .on('error', () => undefined)
    .setEncoding('latin1');
  let heard = '';
  socket.on('data', (text) => ((heard += text), socket.emit('news'))).on('close', () => socket.emit('news'));
  const hear = async (last: RegExp) => {
    while (!last.test(heard) && !socket.destroyed) await once(socket, 'news').catch(() => undefined);
    const text = heard.replaceAll('\r\n', '\n').trimEnd();
    heard = '';
    return text;
  };
  await hear(/\n/);
  const say = (text: string, last: RegExp) => (socket.write(`${text}\r\n`, 'latin1'), hear(last));
  return { socket, hear, say, imap: (command: string) => say(`a ${command}`, /(^|\n)a \w.*\r\n$/) };
}

export async function inInbox({ imap }: { imap?: MailboxEndpoint }, user = SUPPORT) {
  const client = await talkTo(imap!);
  await client.imap(`LOGIN ${user} x`);
  await client.imap('SELECT inbox');
  return client;
}
