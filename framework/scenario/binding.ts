import { isPublicMethod } from '../playwright/declaration.js';
import type { Phase } from '../record/record.js';
import type { AnyStageClass } from '../stage/base-stage.js';
import { definitionOf, isStageClass, type StageDefinition, type StepDefinition } from '../stage/definition.js';
import { wordsOfName } from '../wording/sentence.js';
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
  menu: Menu;
}

/** What can come next in a chain: a step, or a child or an actor with its word in the sentence. */
type MenuItem = { role: Role; step: StepDefinition } | { role: Role; step?: undefined; word: string };
type Menu = Map<string, MenuItem>;

export interface Binding {
  /** In the order bound, with each child after its parent. */
  roles: Role[];
  menus: Record<Phase, Menu>;
  introWords: ReadonlySet<string>;
  fillerWords: ReadonlySet<string>;
}

function definitionAt(place: string, value: unknown): StageDefinition {
  if (isStageClass(value)) return definitionOf(value);
  const found =
    typeof value === 'function' ? `the class ${value.name}` : typeof value === 'object' ? 'an object' : String(value);
  throw new Error(
    `${place} must be a class that extends stage(), but it is ${found}.\n` +
      (value === undefined ? 'Check its import, and that no two files import each other.' : 'Pass the class itself.'),
  );
}

function ownerOf(name: string, item: MenuItem): string {
  if (item.step) return `${item.role.stage.name}.${name}`;
  const parent = item.role.path.at(-2);
  return parent ? `${parent.stage.name}.${name}` : `the actor ${name}`;
}

function isHelper(item: MenuItem): boolean {
  return !!item.step && !isPublicMethod(item.step.method, item.step.name);
}

function clash(name: string, first: MenuItem, second: MenuItem): Error {
  return new Error(
    `${ownerOf(name, first)} and ${ownerOf(name, second)} have the same name, so a scenario cannot tell them apart.\n` +
      'Rename one of them, or bind only one. If it is a helper, make it private.',
  );
}

/** Checks what `scenarios()` was given, and works out what can follow each word of a chain. */
export function bind(given: AnyBinding | AnyStageClass): Binding {
  const spec: AnyBinding = typeof given === 'object' ? given : { given, when: given, then: given };
  const binding: Binding = {
    roles: [],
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

  function offer(menu: Menu, name: string, item: MenuItem): void {
    const other = menu.get(name);
    if (other?.role === item.role || ((other || chainWords.has(name)) && isHelper(item))) return;
    if (chainWords.has(name))
      throw new Error(`${ownerOf(name, item)} is named like the chain's word "${name}". Rename it.`);
    if (other && !isHelper(other)) throw clash(name, other, item);
    menu.set(name, item);
  }

  function addRole(stage: StageDefinition, phases: Set<Phase>, actor?: string, parents: Role[] = []): Role {
    const role: Role = { stage, path: [...parents], actor, phases, menu: new Map() };
    role.path.push(role);
    binding.roles.push(role);
    for (const [name, step] of stage.steps) offer(role.menu, name, { role, step });
    for (const [name, need] of stage.needs) {
      if (need.kind === 'actorName' && !actor) {
        throw new Error(`${stage.name}.${name} is an actorName(), but ${stage.name} is not bound under \`actors\`.`);
      }
      if (need.kind !== 'child') continue;
      const childRole = addRole(definitionAt(`The child ${stage.name}.${name}`, need.stage), phases, actor, role.path);
      offer(role.menu, name, { role: childRole, word: wordsOfName(name) });
    }
    return role;
  }

  const bound = new Map<StageDefinition, Role>();
  const everywhere: Menu = new Map();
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
      const role = bound.get(stage) ?? addRole(stage, new Set());
      bound.set(stage, role);
      role.phases.add(phase);
      for (const [name, item] of role.menu) {
        offer(binding.menus[phase], name, item);
        // Under different keywords, two stages may share a step that both inherit.
        if (!item.step || everywhere.get(name)?.step?.method !== item.step.method) offer(everywhere, name, item);
      }
    }
  }
  for (const [name, Class] of Object.entries(spec.actors ?? {})) {
    const word = name.includes('_')
      ? wordsOfName(name)
      : wordsOfName(name).replace(/^./u, (first) => first.toUpperCase());
    const role = addRole(definitionAt(`The actor ${name}`, Class), new Set(PHASES), word);
    for (const phase of PHASES) offer(binding.menus[phase], name, { role, word });
  }
  return binding;
}
