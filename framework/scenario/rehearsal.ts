/**
 * A rehearsal records sentences and runs nothing: a dry run, or `scenario.pending`. Its tests have this worker
 * fixture set to `true`, and a resource that sees it hands out a stand-in and starts nothing.
 */
export const REHEARSAL_FIXTURE = '_stagesRehearsal';

export function isDryRun(): boolean {
  return !['', '0', 'false'].includes(process.env.STAGES_DRY_RUN ?? '');
}

/** Takes the place of a fixture in a rehearsal. Every property and call gives a stand-in, which prints as `<path>`. */
export function standIn(path: string): unknown {
  const print = (): string => `<${path}>`;
  return new Proxy(() => undefined, {
    get(_target, key) {
      if (key === Symbol.toPrimitive || key === 'toString' || key === 'toJSON') return print;
      if (key === Symbol.iterator) return () => [][Symbol.iterator]();
      return typeof key === 'symbol' || key === 'then' ? undefined : standIn(`${path}.${key}`);
    },
    apply: () => standIn(path),
    getPrototypeOf: () => standInPrototype,
  });
}

const standInPrototype = {};

export function isStandIn(value: unknown): boolean {
  return typeof value === 'function' && Object.getPrototypeOf(value) === standInPrototype;
}
