import { expect } from '@playwright/test';
import { format, step } from 'playwright-stages';
import { WikiUser } from './wiki-user.js';

/** A user who also writes and watches pages. */
export class WikiAuthor extends WikiUser {
  @step({ nested: true, format: [format.quoted] })
  async watches_the_new_page(title: string) {
    await this.edits_the_page_$_to_say(title, 'To be written.');
    await this.adds_$_to_the_watchlist(title);
  }

  @step({ format: [format.quoted, format.quoted] })
  async edits_the_page_$_to_say(title: string, text: string) {
    await this.open(this.unique(title), { action: 'edit' });
    await this.page.getByRole('textbox', { name: 'Wikitext source editor' }).fill(text);
    await this.page.getByLabel('Watch this page').uncheck();
    await this.press(/^Save (page|changes)$/);
    await expect(this.page.locator('.mw-parser-output'), 'the saved page').toHaveText(text);
  }

  @step({ format: [format.quoted] })
  async adds_$_to_the_watchlist(title: string) {
    await this.open(this.unique(title), { action: 'watch' });
    await this.press('OK');
    await this.is_told('added to your watchlist');
  }

  @step({ title: 'is mailed that $editor changed $title', format: [undefined, format.quoted] })
  async is_mailed_about_a_change(editor: string, title: string) {
    const subject = `page ${this.unique(title)} has been changed by ${this.unique(editor)}`;
    await this.mail.waitFor({ to: this.name, subject });
  }

  async follows_the_mailed_link_to_the_change() {
    const message = await this.mail.waitFor({ to: this.name, subject: 'has been changed' });
    await this.page.goto(message.link(/diff=next/).href);
  }

  @step({ format: [format.quoted] })
  async sees_the_added_text(text: string) {
    await expect(this.page.locator('.diff-addedline')).toHaveText(text);
  }
}
