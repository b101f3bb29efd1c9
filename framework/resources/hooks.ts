/** What our own resources can do besides a team's. Each registers it on its context, so it closes over what it opened. */
import {
  resourceFrom,
  type Definition,
  type Needed,
  type Resource,
  type ResourceContext,
  type ResourceNeeds,
  type ResourceOptions,
  type ScenarioDetails,
  type Scope,
} from './resource.js';

/** One of the many runs that `up`, UI mode or an editor serves with the same resources. */
interface NextRun {
  /** An earlier run has had them. */
  wereUsed: boolean;
  /** They are those of `up`. */
  isWarm: boolean;
}

export interface Hooks {
  /** Registered by `start`. If it throws or takes over 5 s, the resource starts again for the next worker or run. */
  check?(): unknown;
  /** Registered by `start`. It makes the resource as it was at its start, or gives the reason to start it again. */
  beforeRun?(run: NextRun): string | undefined | Promise<string | undefined>;
  /** Registered by `start`. Why a change to what it is made from could go unseen, and the line that would show it. */
  unseenInputs?: string;
  /** Registered by `start`. Where a person finds it, if its handle does not tell. It is asked between runs. */
  address?(): string | Promise<string>;
  /** Registered by `connect`. */
  beforeScenario?(scenario: ScenarioDetails): unknown;
  /** A resource that needs this one has become ready, in the process that registered this. */
  afterDependantStart?(): unknown;
}

export interface OwnContext extends ResourceContext {
  /** Adds to the hooks that are there. */
  register(hooks: Hooks): void;
}

export interface OwnDefinition<Handle, Client, N extends ResourceNeeds, S extends Scope>
  extends
    ResourceOptions<N, S>,
    Pick<Definition, 'store' | 'outlivesCrash' | 'inputs' | 'runsOwnCode' | 'joinsScenarios'> {
  start(needs: Needed<N, S>, context: OwnContext): Handle | Promise<Handle>;
  connect?(handle: Handle, context: OwnContext): Client | Promise<Client>;
  beforeScenario?(client: Client, scenario: ScenarioDetails): unknown;
}

/** `resource()` for this package's own. */
export const ownResource = resourceFrom as <
  Handle,
  Client = Handle,
  N extends ResourceNeeds = Record<never, never>,
  S extends Scope = 'run',
>(
  definition: OwnDefinition<Handle, Client, N, S>,
) => NoInfer<Resource<Handle, Client, S>>;
