import type { Binding, Role } from '../scenario/binding.js';

/** The state that the stages of one scenario share. `undefined` is the only unset value. */
export class State {
  readonly #binding: Binding;
  /** What was written last, by anyone. */
  readonly #latest = new Map<string, unknown>();
  /** What ordinary stages wrote, and what actors shared. */
  readonly #common = new Map<string, unknown>();
  /** What actors wrote for themselves: by name, and then by actor. */
  readonly #own = new Map<string, Map<string, unknown>>();

  constructor(binding: Binding) {
    this.#binding = binding;
  }

  read({ actor }: Role, name: string): unknown {
    const own = this.#own.get(name);
    if (actor && own?.has(actor)) return own.get(actor);
    // What an actor provides is their own: Bob must not find Alice's account in his.
    return actor && this.#providers(name, actor).length ? this.#common.get(name) : this.#latest.get(name);
  }

  write({ actor }: Role, name: string, value: unknown): void {
    this.#latest.set(name, value);
    if (!actor || this.#providers(name, actor).some((role) => isShared(role, name))) this.#common.set(name, value);
    else this.#own.set(name, (this.#own.get(name) ?? new Map<string, unknown>()).set(actor, value));
  }

  /** Says so if `name` is unset for this role only because it is another actor's own. */
  heldByOthers({ actor }: Role, name: string): string | undefined {
    const holders = [...(this.#own.get(name) ?? [])].filter(
      ([holder, value]) => holder !== actor && value !== undefined,
    );
    if (!actor || !holders.length) return undefined;
    return (
      `${holders.map(([holder]) => holder).join(' and ')} provided \`${name}\`, but an actor's state is private, and ` +
      `${actor} has none. To let other actors read it, declare it as provided({ shared: true }).`
    );
  }

  /** What to do about state that nobody has set. */
  adviceOn(name: string): string {
    const providers = [...new Set(this.#providers(name).map(({ stage }) => stage.name))];
    if (!providers.length) return 'No bound stage provides it: add one that does to scenarios().';
    return providers.length > 1
      ? `${providers.join(' and ')} provide it: start the scenario with one of their steps.`
      : `${providers[0]} provides it: start the scenario with one of its steps.`;
  }

  #providers(name: string, actor?: string): Role[] {
    const { roles } = this.#binding;
    return roles.filter((role) => (!actor || role.actor === actor) && role.stage.needs.get(name)?.kind === 'provided');
  }
}

function isShared({ stage }: Role, name: string): boolean {
  const need = stage.needs.get(name);
  return need?.kind === 'provided' && need.shared;
}
