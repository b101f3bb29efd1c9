/** A rerun holds only the last failures, so a merge also needs the run that it repeats. */
import type { RunMetadata } from '../../framework/record/run-metadata.js';
import { groupBy } from '../model/building.js';
import { environmentOf } from './environments.js';
import { supportingProjects } from './kinds.js';
import type { RecordedTest } from './read-records.js';
import { isRerun } from './reruns.js';

type Blobs = Pick<RunMetadata, 'environments' | 'parts' | 'hasRerun'>;

/** What the merge has only a rerun of, such as `@prod`, or `"pays" and 2 more in the project firefox`. */
export function lackingFirstRun(tests: RecordedTest[], { environments, parts, hasRerun }: Blobs): string[] {
  if (!hasRerun) return [];
  const all = tests.map((each) => ({ ...each, environment: environmentOf(each.test, environments) ?? '' }));
  const [first, again] = [all.filter(({ test }) => !isRerun(test)), all.filter(({ test }) => isRerun(test))];

  // A rerun can be empty, so its tests alone do not show every environment.
  const ran = new Set([...first, ...parts.filter(({ rerun }) => !rerun)].map(({ environment }) => environment));
  const named = new Set([
    ...environments.map((tags) => tags.join(' ')),
    ...parts.map(({ environment }) => environment),
  ]);
  const lacking = [...named].filter((environment) => !ran.has(environment));

  const identityOf = ({ environment, project, file, contexts, test }: RecordedTest): string =>
    JSON.stringify([environment, project, file, contexts, test.title, test.repeatEachIndex]);
  const known = new Set(first.map(identityOf));
  // A setup project runs for its dependents, whether it has run before or not.
  const setup = supportingProjects(again.map(({ test }) => test.parent.project()));
  const alone = again.filter(
    (each) => !known.has(identityOf(each)) && !setup.has(each.project) && !lacking.includes(each.environment),
  );
  return [
    ...lacking.map((environment) => environment || 'the config without a tag'),
    ...groupBy(alone, ({ environment, project }) => JSON.stringify([environment, project])).map(
      ([{ test, project, environment }, ...others]) =>
        `"${test.title}"${others.length > 0 ? ` and ${others.length} more` : ''}` +
        `${project && ` in the project ${project}`}${environment && ` on ${environment}`}`,
    ),
  ];
}
