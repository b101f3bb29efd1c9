import { expect } from '@playwright/test';
import { format, step } from 'playwright-stages';
import { RedmineUser } from './redmine-user.js';

/** A user who also works on issues. */
export class Developer extends RedmineUser {
  @step({ format: [format.quoted] })
  async reports_the_issue(subject: string): Promise<void> {
    await this.page.goto('/projects/website/issues/new');
    await this.page.getByLabel('Subject').fill(subject);
    await this.press('Create');
  }

  @step({ title: 'assigns the new issue $subject to $assignee', format: [format.quoted] })
  async assigns_a_new_issue(subject: string, assignee: string): Promise<void> {
    await this.page.goto('/projects/website/issues/new');
    await this.page.getByLabel('Subject').fill(subject);
    await this.page.getByLabel('Assignee').selectOption({ label: `${assignee} Example` });
    await this.press('Create');
  }

  @step({ format: [format.quoted] })
  async follows_the_mailed_link_to(subject: string): Promise<void> {
    const message = await this.mail.waitFor({ to: this.name, subject });
    await this.page.goto(message.link(/\/issues\/\d+$/).href);
  }

  @step({ format: [format.quoted] })
  async sees_the_issue(subject: string): Promise<void> {
    await expect(this.page.locator('.subject h3')).toHaveText(subject);
  }

  @step({ format: [format.quoted, undefined] })
  async sees_the_note_$_by(words: string, author: string): Promise<void> {
    await this.page.goto('/issues/1');
    await expect(this.page.locator('.journal', { hasText: author }).locator('.wiki')).toHaveText(words);
  }

  /** The page has loaded by then, so there is nothing to wait for. */
  async is_shown_issue_number(number: number): Promise<void> {
    expect(await this.page.locator('#content h2').innerText()).toBe(`Bug #${number}`);
  }
}
