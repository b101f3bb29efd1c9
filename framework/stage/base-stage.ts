/**
 * What every stage has: four hooks to override. They are never steps.
 *
 * @example
 * class GivenBook extends stage({ catalogue: fixture<Catalogue>(), book: provided<Book>() }) {
 *   protected override async afterStage() {
 *     await this.catalogue.add(this.book);
 *   }
 * }
 */
export class Stage {
  /** Runs before the scenario's first step, on every bound stage. */
  protected beforeScenario(): void | Promise<void> {}
  /** Runs before this stage's first step. */
  protected beforeStage(): void | Promise<void> {}
  /** Runs when the scenario goes on to another stage, or ends. */
  protected afterStage(): void | Promise<void> {}
  /** Runs at the end, also after a failure, while the fixtures are still alive. */
  protected afterScenario(): void | Promise<void> {}
}

export const HOOKS = ['beforeScenario', 'beforeStage', 'afterStage', 'afterScenario'] as const;
export type Hook = (typeof HOOKS)[number];

export type AnyStageClass = new () => Stage;
