/**
 * Which page of a context a test used last. No API tells, so once a context has a second page, the calls that go to the
 * browser are watched where they leave the client. Should that member move, the newest page is taken.
 */
import type { BrowserContext, Page } from '@playwright/test';

interface Connection {
  sendMessageToServer?(target: object, method: string, ...rest: unknown[]): unknown;
}

/** What Playwright sends by itself. */
const NO_USE = /waitForEventInfo|waitInfo|updateSubscription/;

const lastUse = new WeakMap<object, number>();
const watched = new WeakSet<Connection>();
let uses = 0;

function watchCalls(connection: Connection | undefined): void {
  const send = connection?.sendMessageToServer?.bind(connection);
  if (!connection || !send || watched.has(connection)) return;
  watched.add(connection);
  connection.sendMessageToServer = (target, method, ...rest) => {
    if (!NO_USE.test(method)) lastUse.set(target, ++uses);
    return send(target, method, ...rest);
  };
}

/** Gives what stops it. */
export function followPages(context: BrowserContext): () => void {
  const onPage = (page: Page): void => {
    lastUse.set(page, ++uses);
    if (context.pages().length > 1) watchCalls((context as { _connection?: Connection })._connection);
  };
  context.on('page', onPage);
  return () => void context.off('page', onPage);
}

/** `usual`, or the popup or tab beside it that was used or opened later. */
export function pageInUse(usual: Page): Page {
  const usedAt = (page: Page): number => Math.max(...[page, ...page.frames()].map((part) => lastUse.get(part) ?? 0));
  const open = usual.context().pages();
  const others = open.filter((page) => page !== usual);
  return [...(usual.isClosed() ? [] : [usual]), ...others].sort((a, b) => usedAt(b) - usedAt(a))[0] ?? usual;
}
