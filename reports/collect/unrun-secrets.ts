import type { Fingerprint } from '../../framework/record/words.js';
import { createMasker, fingerprintsOf } from '../../framework/wording/fingerprints.js';
import { spellingsOf } from '../../framework/wording/secrets.js';
import { groupBy } from '../model/building.js';
import type { RecordedTest } from './read-records.js';

const secretsOf = ({ records }: RecordedTest): Fingerprint[] => records.flatMap((record) => record?.secrets ?? []);

/**
 * A case that was skipped, or never got to its steps, could not say which of its values are secret. They are the
 * values of the fields that are secret in the scenario's other cases.
 */
export function secretsOfUnrunCases(tests: RecordedTest[]): Fingerprint[] {
  const cases = tests.filter(({ row }) => row);
  return groupBy(cases, ({ file, test, row }) => `${file}:${test.location.line}:${row?.scenario}`).flatMap((family) => {
    const silent = family.filter((one) => secretsOf(one).length === 0);
    if (silent.length === 0) return [];
    const mask = createMasker(family.flatMap(secretsOf));
    const fieldsOf = (some: RecordedTest[]): { name: string; text: string }[] =>
      some.flatMap(({ row }) => row?.fields ?? []);
    const secretNames = new Set(fieldsOf(family).flatMap(({ name, text }) => (mask(text) === text ? [] : name)));
    const unrun = silent.filter(({ records }) => !records.some((record) => record?.entries.length));
    return fingerprintsOf(
      fieldsOf(unrun).flatMap(({ name, text }) => (secretNames.has(name) ? spellingsOf(text) : [])),
    );
  });
}
