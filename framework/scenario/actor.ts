import type { BrowserContextOptions } from '@playwright/test';
import type { AnyStageClass } from '../stage/base-stage.js';

export type Stages = AnyStageClass | readonly AnyStageClass[];

/**
 * What {@link actor} returns.
 *
 * @example
 * const guest: Actor<typeof Shopper> = actor(Shopper, { storageState: undefined });
 */
export interface Actor<S extends Stages = Stages> {
  readonly stages: S;
  readonly options: BrowserContextOptions;
}

/**
 * An actor with several stages, or with options for their browser context. The options win over the project's.
 *
 * @example
 * const scenario = scenarios(test, {
 *   actors: {
 *     guest: actor(Shopper, { ...devices['Pixel 7'], locale: 'de-DE' }),
 *     clerk: actor([Clerk, Correspondent], { storageState: '.auth/clerk.json' }),
 *   },
 * });
 */
export function actor<const S extends Stages>(stages: S, options: BrowserContextOptions = {}): Actor<S> {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new TypeError(
      'actor() takes a stage or a list of stages, and then options: actor([Clerk, Reader], { locale }).',
    );
  }
  // A device names a browser too, but all actors are in the project's.
  const { defaultBrowserType, ...own } = options as BrowserContextOptions & { defaultBrowserType?: string };
  return { stages, options: own };
}
