import type { Site } from '../playwright/call-site.js';
import type { HookEntry } from '../record/record.js';
import type { Role } from '../scenario/binding.js';
import type { Hook } from '../stage/base-stage.js';
import type { RunAside } from './actors/actor-fixtures.js';
import type { Recording } from './attempt-recording.js';
import type { Call } from './call.js';
import type { Cast } from './cast.js';
import type { Guard } from './guard.js';

/** Runs the hooks of a scenario's stages at the right moments. Each method says whether the scenario can go on. */
export class Lifecycle {
  #begun = false;
  /** The roles whose `beforeScenario` was reached. */
  readonly #started: Role[] = [];
  /** The stage of the last step, after the stages that it is a child of. */
  readonly #inside: { role: Role; withHooks: boolean }[] = [];
  readonly #visited = new Set<Role>();
  #site: Site | undefined;
  /** Clean-up comes after the test's own timeout, so each hook gets as long again. */
  #hookTimeout: number | undefined;
  readonly #recording: Recording;
  readonly #cast: Cast;
  readonly #guard: Guard;

  constructor(recording: Recording, cast: Cast, guard: Guard) {
    this.#recording = recording;
    this.#cast = cast;
    this.#guard = guard;
  }

  async prepare({ action, entry, site }: Call): Promise<boolean> {
    this.#site = site;
    if (!this.#begun) {
      this.#begun = true;
      for (const role of this.#cast.binding.roles) {
        this.#started.push(role);
        if (!(await this.#hook(role, 'beforeScenario'))) return false;
      }
    }
    // An ad-hoc step belongs to no stage. It leaves the last one only when that is not bound to its keyword.
    if (action.kind === 'ad-hoc' && this.#inside[0]?.role.phases.has(entry.phase)) return true;
    const path = action.kind === 'method' ? action.role.path : [];
    while (this.#inside.some(({ role }, depth) => role !== path[depth])) {
      if (!(await this.#leave(true))) return false;
    }
    for (const role of path.slice(this.#inside.length)) {
      const withHooks = role.stage.everyVisit || !this.#visited.has(role);
      this.#visited.add(role);
      this.#inside.push({ role, withHooks });
      if (withHooks && !(await this.#hook(role, 'beforeStage'))) return false;
    }
    return action.kind === 'ad-hoc' || this.#equip(action.role);
  }

  /** Cleans up all that was started, whatever fails. A scenario that was cut short owes no guaranteed state. */
  async end(completed: boolean): Promise<void> {
    const { testInfo } = this.#recording;
    this.#hookTimeout = testInfo.timeout;
    while (this.#inside.length) await this.#leave(completed);
    for (const role of this.#started.toReversed()) await this.#hook(role, 'afterScenario');
  }

  /** The contexts close last, so that a failed teardown of one actor keeps the videos of all. */
  async dismissActors(): Promise<void> {
    const actors = [...this.#cast.actors.values()].reverse();
    for (const actor of actors) await actor.tearDown(this.#aside);
    for (const actor of actors.reverse()) await actor.closeContexts(this.#aside);
  }

  async #leave(checkGuarantees: boolean): Promise<boolean> {
    const visit = this.#inside.pop();
    if (!visit) return true;
    if (visit.withHooks && !(await this.#hook(visit.role, 'afterStage'))) return false;
    const missing = checkGuarantees ? this.#cast.brokenGuarantees(visit.role) : [];
    if (!missing.length) return true;
    const { name } = visit.role.stage;
    this.#recording.failCheck(
      `Guaranteed state of ${name}`,
      `${name} guarantees \`${missing.join('`, `')}\`, but the scenario left it with that unset.\n` +
        'Call one of its steps that sets it.',
      this.#site,
    );
    return false;
  }

  async #hook(role: Role, hook: Hook): Promise<boolean> {
    const method = role.stage.hooks[hook];
    if (!method) return true;
    if (!(await this.#equip(role))) return false;
    const body = (): unknown => this.#cast.invoke(role, method, []);
    return this.#aside({ name: `${role.stage.name}.${hook}`, body, method }, role.actor);
  }

  /** An actor's fixtures are no part of a step: they cannot be its assertion, or the error that it expects. */
  #equip(role: Role): Promise<boolean> | true {
    return this.#cast.actorOf(role)?.open(this.#aside, this.#cast.actors.values()) ?? true;
  }

  readonly #aside = async ({ name, timeout, ...rest }: Parameters<RunAside>[0], actor?: string): Promise<boolean> => {
    const recording = this.#recording;
    const entry: HookEntry = { kind: 'hook', title: name, errors: [] };
    const step = { recording, entry, name, actor, nested: false, seen: { assertion: false, page: false, end: false } };
    const outcome = await this.#guard.run({ ...rest, step, site: this.#site, timeout: timeout ?? this.#hookTimeout });
    if (recording.ledger.errors.of(entry).length) recording.entries.push(entry);
    return outcome === 'passed' || outcome === 'soft';
  };
}
