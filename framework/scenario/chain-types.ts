/* eslint-disable @typescript-eslint/no-invalid-void-type -- `void` is what a step without a result gives */
import type { Phase } from '../record/record.js';
import type { Need } from '../stage/needs.js';
import type { NeedsOf } from '../stage/stage.js';
import type { InstancesOf, Part, StepName } from './binding-types.js';

type Intersection<U> = (U extends unknown ? (value: U) => void : never) extends (value: infer I) => void ? I : never;
type WordsIn<B, K extends string> = (Part<B, K> & readonly string[])[number];
type IntroWord<B> = 'and' | 'with' | 'but' | WordsIn<B, 'introWords'>;

/** Stands for the scope when a chain is at the bound stages, and not inside a child or an actor. */
type Top = null;

/** Mapped over the stage's own keys, so that go-to-definition and rename reach its methods. */
type StepsOf<S, B, P extends Phase, Scope> = {
  [K in keyof S as StepName<S, K>]: S[K] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Link<B, P, Scope, Awaited<Result>>
    : never;
} & {
  readonly [K in keyof NeedsOf<S> as NeedsOf<S>[K] extends Need<'child'> ? K : never]: NeedsOf<S>[K] extends Need<
    'child',
    infer Child
  >
    ? Inside<Child, B, P>
    : never;
};

/** After the name of a child or an actor. */
type Inside<S, B, P extends Phase> = StepsOfAll<S, B, P, S> & {
  readonly [Word in WordsIn<B, 'fillerWords'>]: Inside<S, B, P>;
};

/** `S` is a union of stages. */
type StepsOfAll<S, B, P extends Phase, Scope> = Intersection<S extends unknown ? StepsOf<S, B, P, Scope> : never>;

type Actors<B, P extends Phase> = B extends { actors: infer A }
  ? { readonly [Name in keyof A]: Inside<InstancesOf<A[Name]>, B, P> }
  : unknown;

type TopSteps<B, P extends Phase> = StepsOfAll<InstancesOf<Part<B, P>>, B, P, Top> & Actors<B, P>;

type Steps<B, P extends Phase, Scope> = [Scope] extends [Top]
  ? TopSteps<B, P>
  : StepsOfAll<Scope, B, P, Scope> & TopSteps<B, P>;

interface AdHoc<B, P extends Phase> {
  /**
   * A step for one-off code, with its sentence.
   *
   * @example
   * await when.step('the page is reloaded', () => page.reload());
   */
  step<Result>(
    sentence: string,
    body: () => Result,
    options?: { timeout?: number; asserts?: boolean },
  ): Link<B, P, Top, Awaited<Result>>;
}

type Words<B, P extends Phase, Scope> = {
  readonly [Word in IntroWord<B> | WordsIn<B, 'fillerWords'>]: Start<B, P, Scope>;
};

/** After a keyword, where a sentence starts. */
export type Start<B, P extends Phase, Scope = Top> = Steps<B, P, Scope> & Words<B, P, Scope> & AdHoc<B, P>;

interface AfterCall<B, P extends Phase, Scope, Result> {
  /** Goes on to the Given stages. */
  readonly given: Start<B, 'given'>;
  /** Goes on to the When stages. */
  readonly when: Start<B, 'when'>;
  /** Goes on to the Then stages. */
  readonly then: Start<B, 'then'>;
  /**
   * Prints a remark after this call's sentence.
   *
   * @example
   * await given.a_release_in_$_days(30).comment('the last day allowed');
   */
  comment(text: string): Link<B, P, Scope, Result>;
  /**
   * This call must throw, and a later step of `ThenError` must check what it threw.
   *
   * @example
   * await when.the_stack_is_popped().expectingError();
   */
  expectingError(): Link<B, P, Scope, void>;
}

/**
 * Lets a chain with a result be returned where `Promise<void>` is asked for, as older Playwrights do of a test's
 * function. `await` and calls pass over these signatures, because no chain is `never`.
 */
interface Discardable {
  then<A = void, B = never>(
    this: never,
    fulfilled?: ((value: void) => A | PromiseLike<A>) | null,
    rejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B>;
  catch<B = never>(this: never, rejected?: ((reason: unknown) => B | PromiseLike<B>) | null): Promise<B | void>;
  finally(this: never, settled?: (() => void) | null): Promise<void>;
  readonly [Symbol.toStringTag]: string;
}

/**
 * What a step call returns: await it for the step's result, or go on with the sentence. Lint rules against a missing
 * `await` look for `Promise` itself.
 */
type Link<B, P extends Phase, Scope, Result> = Discardable &
  Promise<Result> &
  AfterCall<B, P, Scope, Result> &
  Words<B, P, Scope> &
  Steps<B, P, Scope>;
