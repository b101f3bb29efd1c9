/** How options of our choosing get into the browser context or request context that a fixture makes. */
import type { Browser, BrowserContext, Page, PlaywrightWorkerArgs } from '@playwright/test';

type Open = (options?: object) => Promise<unknown>;

export interface OptionsCarrier {
  /** Joins the options that a fixture gives with ours. Absent when we have none. */
  join?(given: object | undefined): object;
  /** Takes over the closing of a context. Playwright decides then whether to keep its video. */
  closeLater(close: () => Promise<void>): void;
}

/** The fixtures from which a context can be made. */
export const MAKERS = ['_contextFactory', 'browser', 'playwright'];

/** The options of a browser context for which some release has no fixture. */
export const OPTIONS_WITHOUT_FIXTURE = [
  'contrast',
  'forcedColors',
  'logger',
  'recordHar',
  'recordVideo',
  'reducedMotion',
  'screen',
  'strictSelectors',
];

function overriding<T extends object>(target: T, members: Partial<Record<keyof T, unknown>>): T {
  return new Proxy(target, {
    get(_target, key) {
      const value: unknown = Reflect.get(Object.hasOwn(members, key) ? members : target, key);
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
}

/** What a fixture gets for its need `name` in place of `value`, so that it makes a context of its own. */
export function withOptions(name: string, value: unknown, { join, closeLater }: OptionsCarrier): unknown {
  const carrying = (open: Open): Open => (join ? (given) => open(join(given)) : open);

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
  if (join && name === 'browser') {
    const browser = value as Browser;
    const [newContext, newPage] = [browser.newContext, browser.newPage].map((open) => carrying(open.bind(browser)));
    return overriding(browser, { newContext, newPage });
  }
  if (join && name === 'playwright') {
    const { request } = value as PlaywrightWorkerArgs['playwright'];
    const newContext = carrying(request.newContext.bind(request));
    return overriding(value as { request: unknown }, { request: overriding(request, { newContext }) });
  }
  return value;
}

function contextOfOne(value: unknown): BrowserContext | undefined {
  const has = (method: string): boolean =>
    typeof value === 'object' && !!value && typeof Reflect.get(value, method) === 'function';
  if (has('newPage') && has('addCookies')) return value as BrowserContext;
  return has('context') && has('getByRole') ? (value as Page).context() : undefined;
}

/** The browser context that `value` is or belongs to, as a page or as a page object that holds one. */
export function contextOf(value: unknown): BrowserContext | undefined {
  if (typeof value !== 'object' || !value) return undefined;
  const fields = Object.values(Object.getOwnPropertyDescriptors(value)).map((field): unknown => field.value);
  return [value, ...fields].map(contextOfOne).find(Boolean);
}
