/** Tells scenarios from setup tests and plain tests. */
import type { FullProject } from '@playwright/test/reporter';
import { flag } from '../model/building.js';
import type { Scenario } from '../model/report-types.js';
import type { RecordedTest } from './read-records.js';
import type { Family } from './source-order.js';

const SAYS_SETUP = /set-?up|tear-?down|clean-?up/i;

/** The names of the projects that others depend on, or that clean up after others. */
export function supportingProjects(projects: Iterable<FullProject | undefined>): Set<string> {
  return new Set(
    [...projects].flatMap((project) => [...(project?.dependencies ?? []), project?.teardown ?? []].flat()),
  );
}

/** Only an attempt that came to its own end proves, by leaving no record, that the test uses no stages. */
function provesPlain(family: Family): boolean {
  if (family.some(({ usesStages }) => usesStages)) return false;
  return family.some(({ test }) =>
    test.results.some(
      ({ status, steps }) =>
        status === 'passed' ||
        (status === 'failed' && steps.some(({ title }) => title === 'After Hooks') && !steps[0]?.error),
    ),
  );
}

/** @param configured The config's projects. A merge has only those that ran. */
export function kindTeller(
  families: Family[],
  configured: FullProject[],
): (family: Family) => Pick<Scenario, 'plain' | 'setup'> {
  const supporting = supportingProjects(
    new Set([...configured, ...families.flat().map(({ test }) => test.parent.project())]),
  );
  const filesWith = (fits: (family: Family) => boolean): Set<string> =>
    new Set(families.filter(fits).map(([{ file }]) => file));
  const withPlainTests = filesWith(provesPlain);
  const withScenarios = filesWith((family) => family.some(({ usesStages }) => usesStages));
  return (family) => {
    const [{ file }] = family;
    // A test that never ran is taken for what the others in its file are.
    const plain = withPlainTests.has(file) && (!withScenarios.has(file) || provesPlain(family));
    // Real scenarios, such as a smoke suite, can be a dependency too.
    const prepares = ({ project }: RecordedTest): boolean =>
      supporting.has(project) && (plain || SAYS_SETUP.test(`${project} ${file}`));
    return { plain: flag(plain), setup: flag(family.every(prepares)) };
  };
}
