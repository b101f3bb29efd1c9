/** What goes wrong in the pages of a scenario: errors in the console, uncaught exceptions, and requests that fail. */
import type { BrowserContext, ConsoleMessage, Request, Response, WebError } from '@playwright/test';
import { followPages } from '../../playwright/page-in-use.js';
import type { EventRecord } from '../../record/evidence.js';

const MOST_EVENTS = 50;
const STACK_LINES = 3;

/** A page that is left drops its requests, and so does a download. Each browser has its own word for that. */
const DROPPED = /ERR_ABORTED|NS_BINDING_ABORTED|cancell?ed/i;
/** Browsers also log what the request itself tells. */
const TOLD_BY_REQUEST = /^Failed to load resource(?!.*status of 4)/;

function consoleText(message: ConsoleMessage): string | undefined {
  if (message.type() !== 'error') return undefined;
  const [text, { url }] = [message.text(), message.location()];
  if (TOLD_BY_REQUEST.test(text) || url.endsWith('/favicon.ico')) return undefined;
  return text.startsWith('Failed to load resource') ? `${text} ${url}` : text;
}

function exceptionText({ name, message, stack = '' }: Error): string {
  const frames = stack.split('\n').filter((line) => line.startsWith('    at '));
  return [name ? `${name}: ${message}` : message, ...frames.slice(0, STACK_LINES)].join('\n');
}

export class PageTroubles {
  /** The latest. */
  readonly events: EventRecord[] = [];
  dropped = 0;
  readonly #stops = new Map<BrowserContext, () => void>();

  watch(context: BrowserContext | undefined, actor?: string): void {
    if (!context || this.#stops.has(context)) return;
    const add = (kind: EventRecord['kind'], text: string | undefined): void => {
      if (text === undefined) return;
      this.events.push({ time: Date.now(), kind, source: actor, text, error: true });
      if (this.events.length > MOST_EVENTS) this.dropped += this.events.splice(0, 1).length;
    };
    const addRequest = (request: Request, outcome: string): void =>
      add('request', `${request.method()} ${request.url()} ${outcome}`.trim());

    const onConsole = (message: ConsoleMessage): void => add('console', consoleText(message));
    const onError = (error: WebError): void => add('exception', exceptionText(error.error()));
    const onResponse = (response: Response): void => {
      if (response.status() >= 500)
        addRequest(response.request(), `answered ${response.status()} ${response.statusText()}`);
    };
    const onFailure = (request: Request): void => {
      const { errorText = '' } = request.failure() ?? {};
      if (!DROPPED.test(errorText)) addRequest(request, `failed: ${errorText}`);
    };
    context.on('console', onConsole).on('weberror', onError).on('response', onResponse).on('requestfailed', onFailure);
    const unfollow = followPages(context);
    this.#stops.set(context, () => {
      context.off('console', onConsole).off('weberror', onError).off('response', onResponse);
      context.off('requestfailed', onFailure);
      unfollow();
    });
  }

  /** A team's fixture may keep a context for the next scenario. */
  stop(): void {
    for (const stop of this.#stops.values()) stop();
  }
}
