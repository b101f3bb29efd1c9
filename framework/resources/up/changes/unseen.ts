/** Nobody sees which files another program reads. So what one has made is trusted only where `watch` names them. */
import { AsyncLocalStorage } from 'node:async_hooks';
import type { OwnContext } from '../../hooks.js';
import type { Definition } from '../../resource.js';

type Part = 'migrations' | 'seeds';

/** Runs a store's migrations or seeds. */
export type RunPart = (part: Part, work: () => Promise<void>) => Promise<void>;

const onProgram = new AsyncLocalStorage<() => void>();

/** A program is about to start, for a command or from within a function. */
export function noteProgram(): void {
  onProgram.getStore()?.();
}

export function declaresFiles(watch: Definition['watch']): boolean {
  return [watch ?? []].flat().length > 0;
}

/**
 * @param declared The parts whose files the team has named.
 * @param folder Where such files usually are, for the advice.
 */
export function watchingForPrograms(
  { register }: OwnContext,
  declared: { [P in Part]?: boolean },
  folder: string,
): RunPart {
  const unseen = new Set<Part>();
  const note = (part: Part): void => {
    const parts = [...unseen.add(part)];
    const line = `watch: [${parts.map((each) => `'${folder}/${each}'`).join(', ')}]`;
    register({
      unseenInputs:
        `its ${parts.join(' and ')} run a program, and nothing says which files that reads. ` +
        `Name them among its options, as in ${line}`,
    });
  };
  return (part, work) => (declared[part] ? work() : onProgram.run(() => note(part), work));
}
