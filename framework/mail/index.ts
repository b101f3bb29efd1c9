import '../playwright/one-copy.js';

export type { MailRefusal } from './inbox-calls.js';
export { Correspondent } from './correspondent.js';
export type { MailCriteria } from './criteria.js';
export type { MailboxEndpoint, MailDraft, MailReply } from './inbound/types.js';
export type { Mail, MailRejection, MailWait } from './mail-types.js';
export { expect } from './matchers.js';
export type {
  CodeHints,
  MailAddress,
  MailAttachment,
  MailEnvelope,
  MailInvitation,
  MailLink,
  MailMessage,
} from './message/types.js';
export type { SmtpServerOptions } from './options.js';
export type { SmtpEndpoint } from './server/start.js';
export { smtpServer } from './smtp-server.js';
export { GivenMailServer, ThenMail, WhenMail } from './stages.js';
