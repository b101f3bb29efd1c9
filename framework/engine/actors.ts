import type { APIRequestContext, Browser, BrowserContext, Page, PlaywrightWorkerArgs } from '@playwright/test';
import type { Fixtures } from '../playwright/fixture-needs.js';
import type { Role } from '../scenario/binding.js';

/** The fixtures that each actor has for themselves, and the shared fixture that they are made from. */
const MADE_FROM: Record<string, string | undefined> = { page: 'browser', context: 'browser', request: 'playwright' };

function fixturesOf(role: Role): string[] {
  return [...role.stage.needs].filter(([, need]) => need.kind === 'fixture').map(([name]) => name);
}

/** What Playwright must set up for these roles. */
export function fixturesNeededBy(roles: Role[]): string[] {
  return roles.flatMap((role) => fixturesOf(role).map((name) => (role.actor && MADE_FROM[name]) || name));
}

export function isPersonal(fixture: string): boolean {
  return Object.hasOwn(MADE_FROM, fixture);
}

/** An actor's own browser context. Playwright gives it the project's options, tracing and failure screenshots. */
export class Actor {
  readonly own: { context?: BrowserContext; page?: Page; request?: APIRequestContext } = {};
  /** What this actor's stage provided. */
  readonly state = new Map<string, unknown>();
  readonly #needs: Set<string>;
  #opened?: Promise<void>;
  readonly #shared: Fixtures;

  constructor(roles: Role[], shared: Fixtures) {
    this.#shared = shared;
    this.#needs = new Set(roles.flatMap(fixturesOf));
  }

  /** Called before the actor's first step or hook, so an actor who is not in the scenario costs nothing. */
  open(): Promise<void> {
    return (this.#opened ??= this.#open());
  }

  async #open(): Promise<void> {
    const { own } = this;
    if (this.#needs.has('page') || this.#needs.has('context')) {
      own.context = await (this.#shared.browser as Browser).newContext();
      own.request = own.context.request;
      if (this.#needs.has('page')) own.page = await own.context.newPage();
    } else if (this.#needs.has('request')) {
      own.request = await (this.#shared.playwright as PlaywrightWorkerArgs['playwright']).request.newContext();
    }
  }

  async close(reason: string): Promise<void> {
    await (this.own.context?.close({ reason }) ?? this.own.request?.dispose({ reason }));
  }
}
