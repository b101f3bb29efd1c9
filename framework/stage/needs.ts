import { warnOfUnknownOptions } from '../support/unknown-options.js';
import type { AnyStageClass } from './base-stage.js';

declare const valueType: unique symbol;

/**
 * Something that a stage asks for, and gets as a property of the same name.
 *
 * @example
 * const page: Need<'fixture', Page> = fixture<Page>();
 */
export interface Need<Kind extends string = string, T = unknown> {
  readonly kind: Kind;
  readonly [valueType]?: { value: T };
}

export type Needs = Record<string, Need>;
export type ValueOf<N> = N extends Need<string, infer T> ? T : never;

/** What the functions below really return. */
export type DeclaredNeed =
  | { kind: 'fixture' | 'expected' | 'optional' | 'actorName' }
  | { kind: 'provided'; guaranteed: boolean; shared: boolean }
  | { kind: 'child'; stage: AnyStageClass };

/**
 * The Playwright fixture, or resource, with this property's name.
 *
 * @example
 * class WhenOrdering extends stage({ page: fixture<Page>() }) {}
 */
export function fixture<T>(): Need<'fixture', T> {
  return { kind: 'fixture' };
}

/**
 * Scenario state that this stage writes. With `guaranteed`, leaving the stage without having set it is a failure.
 * What an actor provides is their own. With `shared`, all actors have one value.
 *
 * @example
 * class GivenBook extends stage({ book: provided<Book>({ guaranteed: true }) }) {}
 */
export function provided<T>(options: { guaranteed?: boolean; shared?: boolean } = {}): Need<'provided', T> {
  warnOfUnknownOptions('provided()', options, ['guaranteed', 'shared']);
  const { guaranteed = false, shared = false } = options;
  const need = { kind: 'provided', guaranteed, shared } satisfies DeclaredNeed;
  return need;
}

/**
 * Scenario state that this stage reads. Reading it before another stage has set it fails the step.
 *
 * @example
 * class WhenOrdering extends stage({ book: expected<Book>() }) {}
 */
export function expected<T>(): Need<'expected', T> {
  return { kind: 'expected' };
}

/**
 * Scenario state that this stage reads, and that is `undefined` until another stage sets it.
 *
 * @example
 * class WhenPaying extends stage({ voucher: optional<Voucher>() }) {}
 */
export function optional<T>(): Need<'optional', T | undefined> {
  return { kind: 'optional' };
}

/**
 * Another stage, whose steps are reached through this property's name: `then.notification.should_be_sent()`.
 *
 * @example
 * class ThenOrder extends stage({ notification: child(ThenNotification) }) {}
 */
export function child<S extends AnyStageClass>(stage: S): Need<'child', InstanceType<S>> {
  const need = { kind: 'child', stage } satisfies DeclaredNeed;
  return need;
}

/**
 * The name of the actor whom this stage plays, as sentences print it: `Alice` for `actors: { alice: Shopper }`.
 *
 * @example
 * class Shopper extends stage({ page: fixture<Page>(), name: actorName() }) {}
 */
export function actorName(): Need<'actorName', string> {
  return { kind: 'actorName' };
}
