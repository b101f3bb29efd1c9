/** Divides work among shards. Each shard does this for itself, so the same input must always give the same result. */
import { compareText, indexBy } from '../model/building.js';

/** Tests that must run on one shard. */
export interface Bundle {
  id: string;
  duration: number;
}

/** Gives the longest that is left to the shard that has least. The result has each bundle's shard, from 1. */
export function deal<Item extends Bundle>(bundles: Item[], shards: number): Map<Item, number> {
  const loads = Array.from({ length: shards }, () => 0);
  const longestFirst = bundles.toSorted((a, b) => b.duration - a.duration || compareText(a.id, b.id));
  return new Map(
    longestFirst.map((bundle) => {
      const lightest = loads.indexOf(Math.min(...loads));
      loads[lightest] = (loads[lightest] ?? 0) + bundle.duration;
      return [bundle, lightest + 1];
    }),
  );
}

interface Timed {
  file: string;
  duration?: number;
}

/** A test without a history is taken to last as long as the others in its file do, or else as all others do. */
export function guesser(tests: Timed[]): (test: Timed) => number {
  const meanOf = (some: Timed[]): number =>
    Math.round(some.reduce((sum, { duration = 0 }) => sum + duration, 0) / some.length);
  const known = tests.filter(({ duration }) => duration);
  const inFile = new Map([...indexBy(known, ({ file }) => [file])].map(([file, some]) => [file, meanOf(some)]));
  const overall = meanOf(known) || 1;
  return ({ file, duration }) => duration ?? inFile.get(file) ?? overall;
}
