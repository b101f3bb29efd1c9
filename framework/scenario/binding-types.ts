import type { Phase } from '../record/record.js';
import type { Hook } from '../stage/base-stage.js';
import type { Need, ValueOf } from '../stage/needs.js';
import type { NeedsOf } from '../stage/stage.js';
import type { Actor, Stages } from './actor.js';

/** What `scenarios()` binds. */
export interface AnyBinding {
  given?: Stages;
  when?: Stages;
  then?: Stages;
  /** People in the scenario, each with stages and a browser context of their own: a stage, or an `actor()`. */
  actors?: Readonly<Record<string, Stages | Actor>>;
  /** More words like `and`, which begin a line: `['however']` allows `.however.the_order_stays()`. */
  introWords?: readonly string[];
  /** Words that only join the sentence: `['the']` allows `given.the.customer_is_new()`. */
  fillerWords?: readonly string[];
}

/** The instance types of a stage class or a list of them, as a union. */
export type InstancesOf<S> = S extends readonly (infer Item)[]
  ? InstancesOf<Item>
  : S extends new () => infer I
    ? I
    : S extends Actor<infer Played>
      ? InstancesOf<Played>
      : never;

/** The property `K` of `B`, or `never` when it was left out. */
export type Part<B, K extends string> = B extends Record<K, infer V> ? V : never;

type ValuesOf<T> = T extends unknown ? T[keyof T] : never;

/** Every need of these stages and of their children, as a union of `{ name, need, stage }`. */
type AllNeeds<S> = S extends unknown
  ? ValuesOf<{
      [K in keyof NeedsOf<S>]: NeedsOf<S>[K] extends Need<'child', infer Child>
        ? AllNeeds<Child>
        : { name: K; need: NeedsOf<S>[K]; stage: S };
    }>
  : never;

type BoundNeeds<B> = AllNeeds<
  InstancesOf<Part<B, 'given'> | Part<B, 'when'> | Part<B, 'then'> | ValuesOf<Part<B, 'actors'>>>
>;

type Provided<All, Name> = All extends { name: Name; need: Need<'provided', infer T> } ? { value: T } : never;

type ProblemWith<One, All, Fixtures> = One extends { name: infer Name extends string; need: infer N }
  ? N extends Need<'fixture'>
    ? Name extends keyof Fixtures
      ? [Fixtures[Name]] extends [ValueOf<N>]
        ? never
        : `the fixture '${Name}' has another type than a stage needs`
      : `test has no fixture '${Name}'`
    : N extends Need<'expected' | 'optional'>
      ? [Provided<All, Name>] extends [never]
        ? N extends Need<'expected'>
          ? `no bound stage provides '${Name}'`
          : never
        : [Provided<All, Name>] extends [{ value: ValueOf<N> }]
          ? never
          : `'${Name}' is provided with another type than a stage expects`
      : never
  : never;

/** `K`, if it names a step of the stage `S`. */
export type StepName<S, K extends keyof S> = K extends keyof NeedsOf<S> | Hook | symbol
  ? never
  : S[K] extends (...args: never) => unknown
    ? K
    : never;

type StepNames<S> = S extends unknown ? keyof { [K in keyof S as StepName<S, K>]: true } & string : never;

/** Whether two classes are one, and not only alike: a union of two different types is never identical to either. */
type IsSame<A, B> = (<T>() => T extends A | B ? 1 : 2) extends <T>() => T extends A ? 1 : 2 ? true : false;

type Clash<A, Others, Place extends string> = Others extends unknown
  ? IsSame<A, Others> extends true
    ? never
    : {
        text: `two stages ${Place} have the step '${StepNames<A> & StepNames<Others>}': rename one, or reach one stage through child()`;
        stage: A | Others;
      }
  : never;

type Clashes<S, Place extends string> = S extends readonly [infer First, ...infer Rest]
  ? Clash<InstancesOf<First>, InstancesOf<Rest>, Place> | Clashes<Rest, Place>
  : S extends Actor<infer Played>
    ? Clashes<Played, Place>
    : never;

type ActorClashes<A> = { [Name in keyof A & string]: Clashes<A[Name], `of '${Name}'`> }[keyof A & string];

type NeedProblems<One, All, Fixtures> = One extends { stage: infer S }
  ? { text: ProblemWith<One, All, Fixtures>; stage: S }
  : never;

type Problems<B, Fixtures> =
  | NeedProblems<BoundNeeds<B>, BoundNeeds<B>, Fixtures>
  | { [P in Phase]: Clashes<Part<B, P>, `under '${P}'`> }[Phase]
  | (B extends { actors: infer A } ? ActorClashes<A> : never);

declare const problem: unique symbol;

/** No value has this type. It is how the compiler's error names the stage. */
interface InTheStage<S> {
  readonly [problem]: S;
}

type Told<P> = [P] extends [{ text: never }]
  ? unknown
  : { [One in P as One extends { text: infer Text extends string } ? Text : never]: InTheStage<Part<One, 'stage'>> };

/** Nothing more for a sound binding. Otherwise a property for each problem, which the compiler's error then names. */
export type Sound<B, Fixtures> = Told<Problems<B, Fixtures>>;
