import { likelyFiles } from '../playwright/declaration.js';
import type { TagRecord } from '../record/record.js';
import { parametersOf } from '../wording/parameters.js';
import { compileSentence } from '../wording/sentence.js';
import { type AnyStageClass, type Hook, HOOKS, Stage } from './base-stage.js';
import type { DeclaredNeed } from './needs.js';
import { declarations, type StageOptions } from './stage.js';
import { staticOptionsOf, type StepOptions, stepOptions } from './step.js';
import { tagRecordsOf } from './tags.js';

export type Method = (this: Stage, ...args: unknown[]) => unknown;

/** A method of a stage. TypeScript's `private` leaves no trace at run time, so helpers are among them. */
export class StepDefinition {
  #sentence?: ReturnType<typeof compileSentence>;
  readonly tags: TagRecord[];

  constructor(
    /** `Stage.method`, with the class that declares it. */
    readonly id: string,
    readonly name: string,
    readonly method: Method,
    readonly options: StepOptions,
  ) {
    this.tags = tagRecordsOf(options.tags);
    // A mistake in a placeholder or a list of formatters stops the load.
    if (options.title ?? options.description ?? options.format) void this.sentence;
  }

  /** Compiled on first use, which spares the process that only lists tests. */
  get sentence(): ReturnType<typeof compileSentence> {
    if (this.#sentence) return this.#sentence;
    const { title, description, format } = this.options;
    try {
      const parameters = parametersOf(this.method);
      return (this.#sentence = compileSentence({ name: this.name, title, description, format, parameters }));
    } catch (error) {
      if (error instanceof Error) error.message = `${this.id}: ${error.message}`;
      throw error;
    }
  }
}

/** A stage class, with all that it inherits. */
export interface StageDefinition {
  name: string;
  Class: AnyStageClass;
  needs: Map<string, DeclaredNeed>;
  steps: Map<string, StepDefinition>;
  /** Only those that it overrides. */
  hooks: Partial<Record<Hook, Method>>;
  everyVisit: boolean;
  tags: TagRecord[];
}

const definitions = new WeakMap<AnyStageClass, StageDefinition>();

export function isStageClass(value: unknown): value is AnyStageClass {
  return typeof value === 'function' && value.prototype instanceof Stage;
}

export function stageDefinitionOf(Class: AnyStageClass): StageDefinition {
  let definition = definitions.get(Class);
  if (!definition) definitions.set(Class, (definition = read(Class)));
  return definition;
}

/** From the most basic class to `Class` itself. */
function prototypesOf(Class: AnyStageClass): object[] {
  const prototypes: object[] = [];
  for (let at = Class.prototype as object; at !== Stage.prototype; at = Object.getPrototypeOf(at) as object) {
    prototypes.unshift(at);
  }
  return prototypes;
}

function read(Class: AnyStageClass): StageDefinition {
  const name = Class.name || 'Stage';
  const definition: StageDefinition = {
    name,
    Class,
    needs: new Map(),
    steps: new Map(),
    hooks: {},
    everyVisit: false,
    tags: [],
  };
  let pending: StageOptions['pending'];

  for (const prototype of prototypesOf(Class)) {
    const declaration = declarations.get(prototype);
    if (declaration) {
      for (const [key, need] of Object.entries(declaration.needs)) definition.needs.set(key, need);
      definition.everyVisit = declaration.options.everyVisit ?? definition.everyVisit;
      definition.tags.push(...tagRecordsOf(declaration.options.tags));
      pending = declaration.options.pending ?? pending;
    }
    const file = declarations.get(Object.getPrototypeOf(prototype) as object)?.file;
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (typeof value !== 'function' || key === 'constructor') continue;
      const method = value as Method;
      if (file) likelyFiles.set(method, file);
      const id = `${prototype.constructor.name || name}.${key}`;
      const hook = HOOKS.find((hookName) => hookName === key);
      if (hook) definition.hooks[hook] = method;
      else if (definition.needs.has(key)) throw new Error(`${id} is both a need and a step. Rename one of them.`);
      else {
        // An override keeps the wording of the step that it replaces, and with it any secret, but is not pending.
        const options = stepOptions.get(method) ?? { ...definition.steps.get(key)?.options, pending: undefined };
        definition.steps.set(
          key,
          new StepDefinition(id, key, method, { ...options, pending: options.pending ?? pending }),
        );
      }
    }
    for (const [key, options] of staticOptionsOf(prototype.constructor, [...definition.steps.keys()])) {
      const { id, method, options: before } = definition.steps.get(key) as StepDefinition;
      definition.steps.set(key, new StepDefinition(id, key, method, { ...before, ...options }));
    }
  }
  return definition;
}
