import type { BrowserContextOptions } from '@playwright/test';
import { isPublicMethod } from '../playwright/declaration.js';
import type { Phase } from '../record/record.js';
import type { AnyStageClass } from '../stage/base-stage.js';
import { stageDefinitionOf, isStageClass, type StageDefinition, type StepDefinition } from '../stage/definition.js';
import { wordsOfName } from '../wording/sentence.js';
import { type Actor, actor } from './actor.js';
import type { AnyBinding } from './binding-types.js';

export const PHASES: readonly Phase[] = ['given', 'when', 'then'];
const INTRO_WORDS = ['and', 'with', 'but'];

/** One stage's place in a binding. Each scenario makes one instance for each role. */
export interface Role {
  stage: StageDefinition;
  /** This role, after the roles that it is a child of. */
  path: Role[];
  actor?: string;
  phases: Set<Phase>;
  /** The steps that a chain stays among after one of this role's: a child's own, or all of an actor's. */
  scope?: Menu;
  children: Map<string, Role>;
}

/** What can come next in a chain: a step, or a child or an actor with its word in the sentence. */
type MenuItem = { owner: string } & (
  { role: Role; step: StepDefinition } | { step?: undefined; word: string; menu: Menu }
);
export type Menu = Map<string, MenuItem>;

export interface ActorPart {
  /** As sentences print it. */
  name: string;
  roles: Role[];
  options: BrowserContextOptions;
}

export interface Binding {
  /** In the order bound, with each child after its parent. */
  roles: Role[];
  actors: ActorPart[];
  menus: Record<Phase, Menu>;
  introWords: ReadonlySet<string>;
  fillerWords: ReadonlySet<string>;
}

function definitionAt(place: string, value: unknown): StageDefinition {
  if (isStageClass(value)) return stageDefinitionOf(value);
  const found =
    typeof value === 'function' ? `the class ${value.name}` : typeof value === 'object' ? 'an object' : String(value);
  throw new Error(
    `${place} must be a class that extends stage(), but it is ${found}.\n` +
      (value === undefined ? 'Check its import, and that no two files import each other.' : 'Pass the class itself.'),
  );
}

function isHelper(item: MenuItem): boolean {
  return !!item.step && !isPublicMethod(item.step.method, item.step.name);
}

function clash(first: MenuItem, second: MenuItem): Error {
  return new Error(
    `${first.owner} and ${second.owner} have the same name, so a scenario cannot tell them apart.\n` +
      'Rename one of them, or reach one stage through child(). If it is a helper, make it private.',
  );
}

function wordOfActor(key: string): string {
  return key.includes('_') ? wordsOfName(key) : wordsOfName(key).replace(/^./u, (first) => first.toUpperCase());
}

/** Checks what `scenarios()` was given, and works out what can follow each word of a chain. */
export function bind(given: AnyBinding | AnyStageClass): Binding {
  const spec: AnyBinding = typeof given === 'object' ? given : { given, when: given, then: given };
  const binding: Binding = {
    roles: [],
    actors: [],
    menus: { given: new Map(), when: new Map(), then: new Map() },
    introWords: new Set([...INTRO_WORDS, ...(spec.introWords ?? [])]),
    fillerWords: new Set(spec.fillerWords),
  };
  const chainWords = new Set<string>([...PHASES, ...INTRO_WORDS]);
  for (const word of [...(spec.introWords ?? []), ...binding.fillerWords]) {
    if (chainWords.has(word))
      throw new Error(`"${word}" is already a word of the chain. Take it out of introWords or fillerWords.`);
    chainWords.add(word);
  }

  function offer(menu: Menu, items: Iterable<[string, MenuItem]>): void {
    for (const [name, item] of items) {
      const other = menu.get(name);
      if (other === item || ((other || chainWords.has(name)) && isHelper(item))) continue;
      if (chainWords.has(name)) throw new Error(`${item.owner} is named like the chain's word "${name}". Rename it.`);
      if (other && !isHelper(other)) throw clash(other, item);
      menu.set(name, item);
    }
  }

  function addRole(stage: StageDefinition, phases: Set<Phase>, actor?: string, parents: Role[] = []): [Role, Menu] {
    const role: Role = { stage, path: [...parents], actor, phases, children: new Map() };
    const menu: Menu = new Map();
    role.path.push(role);
    binding.roles.push(role);
    for (const [name, step] of stage.steps) offer(menu, [[name, { owner: `${stage.name}.${name}`, role, step }]]);
    for (const [name, need] of stage.needs) {
      const owner = `${stage.name}.${name}`;
      if (need.kind === 'actorName' && !actor) {
        throw new Error(`${owner} is an actorName(), but ${stage.name} is not bound under \`actors\`.`);
      }
      if (need.kind !== 'child') continue;
      const [child, inside] = addRole(definitionAt(`The child ${owner}`, need.stage), phases, actor, role.path);
      child.scope = inside;
      role.children.set(name, child);
      offer(menu, [[name, { owner, word: wordsOfName(name), menu: inside }]]);
    }
    return [role, menu];
  }

  const bound = new Map<StageDefinition, [Role, Menu]>();
  for (const [key, value] of Object.entries(spec) as [string, unknown][]) {
    const phase = PHASES.find((name) => name === key);
    if (!phase) {
      if (['actors', 'introWords', 'fillerWords'].includes(key)) continue;
      throw new Error(
        `scenarios() does not know \`${key}\`. It takes given, when, then, actors, introWords and fillerWords.`,
      );
    }
    for (const Class of [value].flat()) {
      const stage = definitionAt(`\`${phase}\` in scenarios()`, Class);
      const [role, menu] = bound.get(stage) ?? addRole(stage, new Set());
      bound.set(stage, [role, menu]);
      role.phases.add(phase);
      offer(binding.menus[phase], menu);
    }
  }
  for (const [key, value] of Object.entries(spec.actors ?? {})) {
    const { stages, options } =
      typeof value === 'object' && 'stages' in value ? value : actor(value as Actor['stages']);
    const name = wordOfActor(key);
    const scope: Menu = new Map();
    for (const Class of new Set([stages].flat())) {
      const [role, menu] = addRole(definitionAt(`The actor ${key}`, Class), new Set(PHASES), name);
      role.scope = scope;
      offer(scope, menu);
    }
    binding.actors.push({ name, options, roles: binding.roles.filter((role) => role.actor === name) });
    for (const phase of PHASES)
      offer(binding.menus[phase], [[key, { owner: `the actor ${key}`, word: name, menu: scope }]]);
  }
  return binding;
}
