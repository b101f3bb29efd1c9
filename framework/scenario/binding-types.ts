import type { AnyStageClass } from '../stage/base-stage.js';
import type { Need, ValueOf } from '../stage/needs.js';
import type { NeedsOf } from '../stage/stage.js';

type Stages = AnyStageClass | readonly AnyStageClass[];

/** What `scenarios()` binds. */
export interface AnyBinding {
  given?: Stages;
  when?: Stages;
  then?: Stages;
  /** People in the scenario, each with a stage instance and a browser context of their own. */
  actors?: Readonly<Record<string, AnyStageClass>>;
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
    : never;

/** The property `K` of `B`, or `never` when it was left out. */
export type Part<B, K extends string> = B extends Record<K, infer V> ? V : never;

type ValuesOf<T> = T extends unknown ? T[keyof T] : never;

/** Every need of these stages and of their children, as a union of `{ name, need }`. */
type AllNeeds<S> = S extends unknown
  ? ValuesOf<{
      [K in keyof NeedsOf<S>]: NeedsOf<S>[K] extends Need<'child', infer Child>
        ? AllNeeds<Child>
        : { name: K; need: NeedsOf<S>[K] };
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

type Problems<B, Fixtures> = ProblemWith<BoundNeeds<B>, BoundNeeds<B>, Fixtures>;

/** Nothing more for a sound binding. Otherwise a property for each problem, which the compiler's error then names. */
export type Sound<B, Fixtures> = [Problems<B, Fixtures>] extends [never]
  ? unknown
  : Record<Problems<B, Fixtures> & string, never>;
