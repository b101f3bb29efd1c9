import type { Suite, TestCase } from '@playwright/test/reporter';

/** Whether it, or a group around it, has `.only`. Playwright has no public way to tell. */
export function isFocused(node: TestCase | Suite | undefined): boolean {
  return node !== undefined && ((node as { _only?: boolean })._only === true || isFocused(node.parent));
}
