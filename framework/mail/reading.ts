/** What the ready stages do with a mail, and which mail a step means when it names none. */
import type { Page } from '@playwright/test';
import { currentStep } from '../engine/current-step.js';
import { UsageError } from '../engine/usage-error.js';
import { quote, textMatches } from '../support/text.js';
import type { MailCriteria } from './criteria.js';
import { NARROW, type Narrowing } from './fixture.js';
import type { Mail } from './mail-types.js';
import { expect } from './matchers.js';
import { linksCalled } from './message/links.js';
import type { MailMessage } from './message/types.js';

interface Reader {
  mail: Mail;
  receivedMail: MailMessage;
}

/** What the steps so far have said about the mail that they received. */
const said = new WeakMap<MailMessage, MailCriteria[]>();

/** By scenario: the mails that steps have taken up, in order, and which actor's step it was. */
const taken = new WeakMap<object, { message: MailMessage; actor: string | undefined }[]>();

function takeUp(self: Reader, message: MailMessage): MailMessage {
  const step = currentStep();
  if (step) taken.set(step.recording, [...(taken.get(step.recording) ?? []), { message, actor: step.actor }]);
  return (self.receivedMail = message);
}

/** The mails to the actor whose step is running, if the scenario has an address under their name. */
async function actorsMails(mail: Mail): Promise<MailMessage[] | undefined> {
  const to = currentStep()?.actor;
  return to === undefined ? undefined : mail.received({ to }).catch(() => undefined);
}

/**
 * The mail that was last received. For an actor, one that they took up themselves, or that a step received for them.
 * Without `to`, an actor may have an address under another name, so any ordinary step's mail can be theirs.
 */
async function lastMail({ mail, receivedMail }: Reader, to: string | undefined): Promise<MailMessage | undefined> {
  const step = currentStep();
  const history = (step && taken.get(step.recording)) ?? [];
  const setByUser = receivedMail && !history.some(({ message }) => message === receivedMail);
  if (!step?.actor || setByUser) return receivedMail;
  const theirs = await actorsMails(mail);
  return history.findLast(
    ({ message, actor }) => actor === step.actor || (theirs ? theirs.includes(message) : !actor && !to),
  )?.message;
}

export async function receiveMail(self: Reader, to: string, subject?: string | RegExp): Promise<void> {
  const criteria = { to, subject };
  said.set(takeUp(self, await self.mail.waitForNext(criteria)), [criteria]);
}

export async function mailInHand(self: Reader, to?: string): Promise<MailMessage> {
  const message = await lastMail(self, to);
  if (message) return message;
  const step = currentStep()?.actor ? 'receives_a_mail()' : 'the_customer_receives_a_mail()';
  throw new UsageError(`This step is about a mail, but none has been received. Put ${step} before it.`);
}

/** "A mail with the subject X" holds when there is such a mail, even if another one came first. */
export async function having(self: Reader, more: MailCriteria, to?: string): Promise<void> {
  const message = await mailInHand(self, to);
  const [[key, value] = []] = Object.entries(more);
  if (value === undefined) throw new UsageError(`This step checks the mail's ${key}, but it was given undefined.`);
  const before = said.get(message);
  if (!before) return expect(message).toMatchMail(more);
  const narrowed = await (self.mail as Mail & Narrowing)[NARROW](message, [...before, more]);
  said.set(takeUp(self, narrowed), [...before, more]);
}

/** The one mail that meets the criteria, where `differ` says which mails are not interchangeable. */
async function theOnly(
  mail: Mail,
  criteria: MailCriteria,
  differ: (message: MailMessage) => unknown,
): Promise<MailMessage> {
  const all = await mail.waitForMany(1, criteria);
  const theirs = (await actorsMails(mail))?.filter((message) => all.includes(message));
  const messages = theirs?.length ? theirs : all;
  if (messages[0] && new Set(messages.map(differ)).size === 1) return messages[0];
  const listed = messages.map(({ subject, envelope }) => `\n  ${quote(subject)} to ${envelope.to.join(', ')}`);
  throw new UsageError(
    `${messages.length} mails fit this step. Say first which one is meant, with a step that receives it:${listed.join('')}`,
  );
}

/** @param to Whose mail to wait for, if the last one has no such link. By default, anyone's. */
export async function followLink(self: Reader & { page: Page }, label: string | RegExp, to?: string): Promise<void> {
  const last = await lastMail(self, to);
  const fits = last && linksCalled(last.links, label).length;
  const message = fits ? last : await theOnly(self.mail, { to, link: label }, (each) => each.link(label).href);
  said.delete(takeUp(self, message));
  const { href } = message.link(label);
  // Playwright would complete it from `baseURL`, which no reader of the mail can do.
  if (!URL.canParse(href))
    throw new Error(`The link ${quote(label)} is broken: ${quote(href)} is not a whole address.`);
  await self.page.goto(href);
}

export async function openMail(self: Reader & { page: Page }, subject: string | RegExp, to?: string): Promise<void> {
  const last = await lastMail(self, to);
  const message =
    last && textMatches(last.subject, subject) ? last : await theOnly(self.mail, { to, subject }, (each) => each);
  said.delete(takeUp(self, message));
  await message.openIn(self.page);
}
