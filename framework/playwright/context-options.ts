/** How options of our choosing get into the browser context or request context that a fixture makes. */
import type { Browser, BrowserContextOptions, PlaywrightWorkerArgs } from '@playwright/test';
import type { Registration } from './fixture-pool.js';

type Open = (options?: object) => Promise<unknown>;

export interface OptionsCarrier {
  options: BrowserContextOptions;
  /** A browser context has been made with the options. */
  onApplied(): void;
  /** Takes over the closing of a context. Playwright decides then whether to keep its video. */
  closeLater(close: () => Promise<void>): void;
}

function overriding<T extends object>(target: T, members: Partial<Record<keyof T, unknown>>): T {
  return new Proxy(target, {
    get(_target, key) {
      const value: unknown = Reflect.get(Object.hasOwn(members, key) ? members : target, key);
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
}

/** What the fixture `asker` gets for its need `name` in place of `value`, so that it makes a context of its own. */
export function withOptions(name: string, value: unknown, asker: Registration, carrier: OptionsCarrier): unknown {
  const { options, onApplied, closeLater } = carrier;
  const carrying =
    (open: Open): Open =>
    (given) => (onApplied(), open({ ...given, ...options }));

  // An editor that shows the browser has all tests reuse one context.
  if (name === '_reuseContext') return false;
  // This is what records video. Older releases return the bare context, and close it themselves in the end.
  if (name === '_contextFactory') {
    return async (given?: object) => {
      const made = (await carrying(value as Open)(given)) as { context?: unknown; close(): Promise<void> };
      if (!made.context) return made;
      closeLater(made.close);
      return { ...made, close: () => Promise.resolve() };
    };
  }
  if (!Object.keys(options).length) return value;
  if (name === 'browser' && asker.super && (asker.name === 'context' || asker.name === 'page')) {
    const browser = value as Browser;
    const [newContext, newPage] = [browser.newContext, browser.newPage].map((open) => carrying(open.bind(browser)));
    return overriding(browser, { newContext, newPage });
  }
  if (name === 'playwright' && asker.name === 'request') {
    const playwright = value as PlaywrightWorkerArgs['playwright'];
    const newContext: Open = (given) => playwright.request.newContext({ ...given, ...options });
    return overriding(playwright, { request: overriding(playwright.request, { newContext }) });
  }
  return value;
}
