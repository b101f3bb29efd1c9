import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SMTPServerAuthentication, SMTPServerOptions, SMTPServerSession } from 'smtp-server';
import type { Fault } from '../inbox-calls.js';
import type { Settings } from '../options.js';
import { overhearingLogger } from './connections.js';
import type { PostOffice, Recipient } from './post-office.js';

type Reply = (error?: Error | null) => void;
type Kind<K> = Extract<Fault, { kind: K }>;

interface Surroundings {
  office: PostOffice;
  settings: Settings;
  socketOf(session: SMTPServerSession): Socket | undefined;
  log(line: string): void;
}

/** What the server does at each command of a sender. */
export function smtpHooks({ office, settings, socketOf, log }: Surroundings): SMTPServerOptions {
  /** By the address objects of smtp-server's envelope, which live as long as their transaction. */
  const accepted = new WeakMap<object, Recipient>();
  let refusing = false;
  const lastCommands = new Map<unknown, string>();

  const refuse = (recipients: Recipient[], code: number, reason: string, reply: Reply): void => {
    refusing = true;
    reply(smtpError(code, reason));
    refusing = false;
    report(recipients, reason, code);
  };
  const report = (recipients: Recipient[], reason: string, code?: number): void => {
    log(`refused ${recipients.map(({ address }) => address).join(', ') || 'a sender'}: ${code ?? ''} ${reason}`);
    office.refuse(recipients, { code, reason });
  };

  /** Reports what smtp-server refused by itself. */
  const onReply = (id: string | undefined, line: string): void => {
    const [, code, reason] = (!refusing && /^([45]\d\d) (.*)/.exec(line)) || [];
    if (!code) return;
    const command = lastCommands.get(id) ?? '';
    // Once every recipient is refused, the DATA that a pipelining client has already sent is refused too.
    if (code === '503' && /^DATA/i.test(command)) return;
    const address = /^RCPT TO:\s*<?([^>]*)/i.exec(command)?.[1];
    const recipients = address ? [office.recipient(address)] : [];
    // An unknown command can be anything, even a password.
    const shown = /^(MAIL|RCPT|AUTH|STARTTLS|EHLO|HELO)\b/i.test(command) ? ` (after ${command})` : '';
    report(recipients, `${reason}${shown}`, Number(code));
  };
  const ignore = (): void => undefined;

  const finish = async (
    recipients: Recipient[],
    raw: Buffer,
    session: SMTPServerSession,
    reply: Reply,
  ): Promise<void> => {
    const { mailFrom } = session.envelope;
    const from = mailFrom ? mailFrom.address : '';
    const to = recipients.map(({ address }) => address);
    const envelope = { from, to, secure: session.secure, user: (session.user as { name?: string } | undefined)?.name };

    const delay = office.takeFault(recipients, (fault): fault is Kind<'delay'> => fault.kind === 'delay');
    if (delay) {
      const signal = recipients.find(({ box }) => box?.faults.includes(delay))?.box?.closed.signal;
      await sleep(delay.milliseconds, undefined, { signal }).catch(ignore);
      if (!socketOf(session)) return report(recipients, 'the sender hung up before the delayed reply');
    }
    const fault = office.takeFault(
      recipients,
      (fault): fault is Kind<'drop' | 'reject'> =>
        fault.kind === 'drop' || (fault.kind === 'reject' && fault.at === 'data'),
    );
    if (fault?.kind === 'reject') return refuse(recipients, fault.code, fault.text, reply);
    if (fault) {
      socketOf(session)?.destroy();
      return report(recipients, 'the server dropped the connection, as the scenario asked');
    }
    // The reply is written first, so that no wait resumes before the sender has it.
    reply();
    log(`accepted ${raw.length} bytes from ${from || '<>'} to ${to.join(', ')}`);
    office.deliver(recipients, envelope, raw);
  };

  return {
    logger: overhearingLogger({ onCommand: (id, line) => void lastCommands.set(id, line.slice(0, 300)), onReply }),
    onClose({ id }) {
      if (/^STARTTLS/i.test(lastCommands.get(id) ?? ''))
        report([], 'the sender left after STARTTLS. Does it trust mail.ca?');
      lastCommands.delete(id);
    },

    onAuth(login, _session, reply) {
      if (accepts(settings, login)) return reply(null, { user: { name: login.username } });
      refuse([], 535, `Wrong name or password for the user "${login.username}"`, reply);
    },

    onMailFrom(_sender, { secure }, reply) {
      if (settings.tls && !secure) refuse([], 530, 'Must issue a STARTTLS command first', reply);
      else reply();
    },

    onRcptTo(named, _session, reply) {
      const recipient = office.recipient(named.address);
      const fault = office.takeFault(
        [recipient],
        (fault): fault is Kind<'reject'> => fault.kind === 'reject' && fault.at === 'recipient',
      );
      if (fault) return refuse([recipient], fault.code, fault.text, reply);
      accepted.set(named, recipient);
      reply();
    },

    onData(stream, session, reply) {
      const recipients = session.envelope.rcptTo.flatMap((named) => accepted.get(named) ?? []);
      const chunks: Buffer[] = [];
      let size = 0;
      const arrived = office.expect(recipients);
      stream.on('data', (chunk: Buffer) => {
        size += chunk.length;
        if (size > settings.maxSize) chunks.length = 0;
        else chunks.push(chunk);
      });
      stream.on('error', () => {
        arrived();
        report(recipients, `the sender hung up in the middle of the mail, after ${size} bytes`);
      });
      stream.on('end', () => {
        arrived();
        if (size <= settings.maxSize) return void finish(recipients, Buffer.concat(chunks.splice(0)), session, reply);
        refuse(recipients, 552, `The mail has ${size} bytes, and the server's maxSize is ${settings.maxSize}`, reply);
      });
    },
  };
}

function accepts({ auth }: Settings, login: SMTPServerAuthentication): boolean {
  if (!auth) return true;
  if (login.username !== auth.user) return false;
  if (login.method === 'CRAM-MD5') return login.validatePassword(auth.password);
  return (login.password ?? login.accessToken) === auth.password;
}

function smtpError(responseCode: number, text: string): Error {
  return Object.assign(new Error(text), { responseCode });
}
