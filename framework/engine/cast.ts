import type { Page, TestInfo } from '@playwright/test';
import { type Fixtures } from '../playwright/fixture-needs.js';
import type { Binding, Role } from '../scenario/binding.js';
import { type Stage } from '../stage/base-stage.js';
import type { Method } from '../stage/definition.js';
import { construct, type Supplier } from '../stage/stage.js';
import { ActorFixtures } from './actors/actor-fixtures.js';
import { currentStep } from './current-step.js';
import { watchInnerCalls } from './inner-calls.js';
import { State } from './state.js';
import { UsageError } from './usage-error.js';

/** The stage instances of one scenario, and what they are given. */
export class Cast {
  readonly actors: Map<string, ActorFixtures>;
  /** Those that ordinary stages have read. */
  readonly fixturesRead = new Set<string>();
  readonly #instances = new Map<Role, Stage>();
  readonly #state: State;
  readonly #fixtures: Fixtures;

  constructor(
    readonly binding: Binding,
    fixtures: Fixtures,
    testInfo: TestInfo,
  ) {
    this.#fixtures = fixtures;
    this.#state = new State(binding);
    this.actors = new Map(binding.actors.map((part) => [part.name, new ActorFixtures(part, fixtures, testInfo)]));
  }

  actorOf(role: Role): ActorFixtures | undefined {
    return role.actor ? this.actors.get(role.actor) : undefined;
  }

  pageOf(role: Role | undefined, shared: Page | undefined): Page | undefined {
    return role?.actor ? this.actorOf(role)?.page : shared;
  }

  invoke(role: Role, method: Method, args: unknown[]): unknown {
    return method.apply(this.#instanceOf(role), args);
  }

  #instanceOf(role: Role): Stage {
    let instance = this.#instances.get(role);
    if (instance) return instance;
    const supplier: Supplier = {
      read: (name) => this.#read(role, name),
      write: (name, value) => this.#write(role, name, value),
    };
    instance = construct(role.stage.Class, supplier);
    // A class field that is compiled to a definition, not an assignment, would hide the need of its name.
    for (const name of role.stage.needs.keys()) {
      if (!Object.hasOwn(instance, name)) continue;
      const value: unknown = Reflect.get(instance, name);
      Reflect.deleteProperty(instance, name);
      if (value !== undefined) supplier.write(name, value);
    }
    watchInnerCalls(instance, role.stage);
    this.#instances.set(role, instance);
    return instance;
  }

  /** The guaranteed state that this role has not set. */
  brokenGuarantees(role: Role): string[] {
    return [...role.stage.needs]
      .filter(([name, need]) => need.kind === 'provided' && need.guaranteed && this.#read(role, name) === undefined)
      .map(([name]) => name);
  }

  #read(role: Role, name: string): unknown {
    const kind = role.stage.needs.get(name)?.kind;
    if (kind === 'actorName') return role.actor;
    if (kind === 'child') return this.#instanceOf(role.children.get(name) as Role);
    if (kind === 'fixture') {
      const step = name === 'page' ? currentStep() : undefined;
      if (step) step.seen.page = true;
      const actor = this.actorOf(role);
      if (actor) return actor.get(name);
      this.fixturesRead.add(name);
      return this.#fixtures[name];
    }
    const value = this.#state.read(role, name);
    if (value !== undefined) return value;
    const step = currentStep();
    const held = this.#state.heldByOthers(role, name);
    if (kind === 'expected') {
      const reader = `${step?.name ?? role.stage.name} needs \`${name}\``;
      throw new UsageError(
        held ? `${reader}.\n${held}` : `${reader}, but no earlier step provided it.\n${this.#state.adviceOn(name)}`,
      );
    }
    if (held && step) (step.seen.hints ??= new Map()).set(name, held);
    return undefined;
  }

  #write(role: Role, name: string, value: unknown): void {
    const kind = role.stage.needs.get(name)?.kind;
    if (kind === 'fixture' || kind === 'child' || kind === 'actorName') {
      throw new UsageError(
        `${role.stage.name}.${name} is given to the stage, so it cannot be set. Use provided() for state.`,
      );
    }
    currentStep()?.seen.hints?.delete(name);
    this.#state.write(role, name, value);
  }
}
