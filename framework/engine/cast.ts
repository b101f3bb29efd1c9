import type { Page } from '@playwright/test';
import { type Fixtures } from '../playwright/fixture-needs.js';
import type { Binding, Role } from '../scenario/binding.js';
import { type Stage } from '../stage/base-stage.js';
import type { Method } from '../stage/definition.js';
import { construct, type Supplier } from '../stage/stage.js';
import { Actor, isPersonal } from './actors.js';
import { currentStep } from './current-step.js';
import { watchInnerCalls } from './inner-calls.js';
import { UsageError } from './usage-error.js';

/** The stage instances of one scenario, and the state that they share. `undefined` is the only unset value. */
export class Cast {
  readonly #instances = new Map<Role, Stage>();
  readonly #state = new Map<string, unknown>();
  readonly actors = new Map<string, Actor>();
  readonly #fixtures: Fixtures;

  constructor(
    readonly binding: Binding,
    fixtures: Fixtures,
  ) {
    this.#fixtures = fixtures;
    for (const { actor } of binding.roles) {
      if (!actor || this.actors.has(actor)) continue;
      this.actors.set(
        actor,
        new Actor(
          binding.roles.filter((role) => role.actor === actor),
          fixtures,
        ),
      );
    }
  }

  #actorOf(role: Role): Actor | undefined {
    return role.actor ? this.actors.get(role.actor) : undefined;
  }

  pageOf(role: Role | undefined, shared: Page | undefined): Page | undefined {
    return role?.actor ? this.#actorOf(role)?.own.page : shared;
  }

  invoke(role: Role, method: Method, args: unknown[]): unknown {
    const call = (): unknown => method.apply(this.#instanceOf(role), args);
    const actor = this.#actorOf(role);
    return actor ? actor.open().then(call) : call();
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
    const actor = this.#actorOf(role);
    if (kind === 'actorName') return role.actor;
    if (kind === 'child') return this.#instanceOf(role.menu.get(name)?.role as Role);
    if (kind === 'fixture') {
      const step = name === 'page' ? currentStep() : undefined;
      if (step) step.seen.page = true;
      return actor && isPersonal(name) ? Reflect.get(actor.own, name) : this.#fixtures[name];
    }
    // What an actor provides is their own: Bob must not find Alice's account in his.
    const own = actor && (actor.state.has(name) || this.#providers(name).some((other) => other.actor === role.actor));
    const value = own ? actor.state.get(name) : this.#state.get(name);
    if (value === undefined && kind === 'expected') throw this.#unset(role, name);
    return value;
  }

  #write(role: Role, name: string, value: unknown): void {
    const kind = role.stage.needs.get(name)?.kind;
    if (kind === 'fixture' || kind === 'child' || kind === 'actorName') {
      throw new UsageError(
        `${role.stage.name}.${name} is given to the stage, so it cannot be set. Use provided() for state.`,
      );
    }
    this.#actorOf(role)?.state.set(name, value);
    this.#state.set(name, value);
  }

  #providers(name: string): Role[] {
    return this.binding.roles.filter(({ stage }) => stage.needs.get(name)?.kind === 'provided');
  }

  #unset(role: Role, name: string): Error {
    const providers = [...new Set(this.#providers(name).map(({ stage }) => stage.name))];
    const advice =
      providers.length > 1
        ? `${providers.join(' and ')} provide it: start the scenario with one of their steps.`
        : providers.length
          ? `${providers[0]} provides it: start the scenario with one of its steps.`
          : 'No bound stage provides it: add one that does to scenarios().';
    const reader = currentStep()?.name ?? role.stage.name;
    return new UsageError(`${reader} needs \`${name}\`, but no earlier step provided it.\n${advice}`);
  }
}
