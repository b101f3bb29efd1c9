/**
 * What a scenario asks of the mail server, which may be in another process. One link is one inbox: when it
 * closes, also because the worker crashed, the server forgets the scenario, its faults and its watches.
 */
import type { Standing } from './address.js';
import type { MailEnvelope } from './message/types.js';

export type Fault = { address: string; times: number } & (
  | { kind: 'reject'; at: 'recipient' | 'data'; code: number; text: string }
  | { kind: 'drop' }
  | { kind: 'delay'; milliseconds: number }
);

/**
 * An attempt to send that the server refused.
 *
 * @example
 * expect(await mail.refusals()).toMatchObject([{ code: 451 }, { code: 451 }]);
 */
export interface MailRefusal {
  /** The recipients. */
  to: string[];
  /** The SMTP reply code. Absent when the connection broke instead. */
  code?: number;
  reason: string;
}

/** A mail whose sender has named its recipients, and is still sending its content. */
export interface ArrivingMail {
  id: number;
  to: string[];
  /** It is this scenario's, and no fault will keep it away. */
  due: boolean;
}

export interface InboxCalls {
  /** The token that is part of this scenario's addresses. */
  token(request: { inJourney: boolean; standing: Standing }): string;
  sync(request: object): void;
  arriving(request: object): ArrivingMail[];
  watch(request: { address: string }): void;
  addFault(fault: Fault): void;
  clearFaults(request: object): void;
  takeOver(request: { token: string; standing: Standing }): void;
  keepFolders(request: object): void;
  /** Puts a mail into mailboxes, and gives its number. */
  deliver(request: { to: string[]; raw: Buffer }): number;
}

/** What has become of a mail in one address's mailbox. */
export interface Fate {
  read: boolean;
  /** Where its copies are, with the folder's name as IMAP writes it, and whether one is marked for deletion. */
  places: { folder: string; flagged: boolean }[];
}

export type Notice =
  | { type: 'fate'; id: number; address: string; fate: Fate }
  /** What a client of IMAP or POP3 did, which may explain why a mail was not read. */
  | { type: 'visit'; text: string }
  | { type: 'mail'; id: number; envelope: MailEnvelope; raw: Buffer }
  /** A mail to a setup test's address that nobody watches. This scenario may have caused it. */
  | { type: 'unclaimed'; envelope: MailEnvelope; raw: Buffer }
  /** A mail is no longer arriving, whatever becomes of it. */
  | { type: 'arrived' }
  | { type: 'refusal'; refusal: MailRefusal }
  /** Something that no scenario owns, which may explain why a wait fails. */
  | { type: 'stray'; text: string };
