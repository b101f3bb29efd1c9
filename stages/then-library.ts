import { expect, type Page } from '@playwright/test';
import { fixture, format, stage, step } from 'playwright-stages';

export class ThenLibrary extends stage({ page: fixture<Page>() }) {
  @step({ format: [format.quoted] })
  async the_library_holds_only(title: string) {
    await this.page.goto('/library');
    await expect(this.page.getByRole('heading', { level: 2 }), 'the books in the library').toHaveText([title]);
  }

  async the_library_is_empty() {
    await this.page.goto('/library');
    await expect(this.page.getByRole('main'), 'the library').toContainText('You have no books yet.');
  }
}
