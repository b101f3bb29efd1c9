import { rawCallerOf } from '../playwright/call-site.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { type AnyStageClass, Stage } from './base-stage.js';
import type { DeclaredNeed, Needs, ValueOf } from './needs.js';
import type { TagUse } from './tags.js';

declare const needsType: unique symbol;

/** Carries a stage's needs for the compiler. The property does not exist at run time. */
interface Needing<N> {
  readonly [needsType]: N;
}

export type NeedsOf<S> = S extends Needing<unknown> ? S[typeof needsType] : never;

/**
 * The class that {@link stage} returns, to extend.
 *
 * @example
 * const Base: StageClass<{ page: Need<'fixture', Page> }> = stage({ page: fixture<Page>() });
 */
export type StageClass<N extends Needs, Base = Stage> = new () => Base & Needing<N> & { [K in keyof N]: ValueOf<N[K]> };

/**
 * Options for a whole stage.
 *
 * @example
 * class GivenGiftCards extends stage({}, { pending: 'Planned for spring' }) {}
 */
export interface StageOptions {
  /** Run `beforeStage` and `afterStage` on every visit to this stage, not once a scenario. */
  everyVisit?: boolean;
  /** None of its steps is written yet. A text says why. */
  pending?: boolean | string;
  /** Shown in the report on every scenario that uses this stage. */
  tags?: readonly TagUse[];
}

/** Reads and writes the needs of one stage instance. */
export interface Supplier {
  read(name: string): unknown;
  write(name: string, value: unknown): void;
}

interface Declaration {
  needs: Record<string, DeclaredNeed>;
  options: StageOptions;
  /** Where `stage()` was called. */
  file: string | undefined;
}

/** By the prototype that each call of `stage()` made. */
export const declarations = new WeakMap<object, Declaration>();
const suppliers = new WeakMap<object, Supplier>();
let supplierOfNewStage: Supplier | undefined;

/** Makes an instance whose needs work from the start, in its field initialisers too. */
export function construct(Class: AnyStageClass, supplier: Supplier): Stage {
  const outer = supplierOfNewStage;
  supplierOfNewStage = supplier;
  try {
    const instance = new Class();
    suppliers.set(instance, supplier);
    return instance;
  } finally {
    supplierOfNewStage = outer;
  }
}

function supplierOf(instance: object, name: string): Supplier {
  const supplier = suppliers.get(instance) ?? supplierOfNewStage;
  if (supplier) return supplier;
  const stageName = instance.constructor.name;
  throw new Error(
    `${stageName} has no \`${name}\`, because it was made with \`new\`.\n` +
      `Bind it with scenarios(), or reach it from another stage with child(${stageName}).`,
  );
}

/**
 * Declares a stage. Extend the result: its public methods are the steps, and each need is a property.
 * With `extends`, it inherits the steps and needs of another stage, and adds these needs.
 *
 * @example
 * class WhenOrdering extends stage({ page: fixture<Page>(), book: expected<Book>() }) {
 *   async the_customer_opens_the_book() {
 *     await this.page.goto(`/books/${this.book.id}`);
 *   }
 * }
 */
export function stage<N extends Needs = Record<never, never>, Base extends Stage = Stage>(
  needs?: N,
  options: StageOptions & { extends?: new () => Base } = {},
): StageClass<N, Base> {
  warnOfUnknownOptions('stage()', options, ['extends', 'everyVisit', 'pending', 'tags']);
  const Parent: AnyStageClass = options.extends ?? Stage;
  class Declared extends Parent {}
  for (const [name, need] of Object.entries(needs ?? {})) {
    if (typeof (need as Partial<DeclaredNeed> | undefined)?.kind !== 'string') {
      throw new Error(
        `\`${name}\` in stage({ ... }) is not a need.\n` +
          `Give it one of fixture(), provided(), expected(), optional(), child(Stage) or actorName(), with the brackets.`,
      );
    }
    Object.defineProperty(Declared.prototype, name, {
      get(this: object): unknown {
        return supplierOf(this, name).read(name);
      },
      set(this: object, value: unknown): void {
        supplierOf(this, name).write(name, value);
      },
    });
  }
  declarations.set(Declared.prototype, {
    needs: { ...needs } as Declaration['needs'],
    options,
    file: rawCallerOf(stage)?.file,
  });
  return Declared as unknown as StageClass<N, Base>;
}
