/** Tells from a file's name that it is a way down. */
import { basename, dirname, relative } from 'node:path';
import { unclear } from './unclear.js';

const DOWN = 'down|downgrade|undo|rollback|revert|reverse|backwards?';
const UP = 'up|upgrade|do|apply|forwards?';
const BY_FORM = new RegExp(String.raw`(^|\.)(${DOWN})\.sql$|^[\d.]+\.(undo|down)\.|(^|/)(${DOWN})s?/`, 'i');
const IN_SEEDS = /(^|[._-])down\.sql$|^[\d.]+\.undo\.|^U[\d._]+__|\.rollback\.sql$/i;

/** A seed can be about a downgrade, so only `down` and the names of Postgrator, Flyway and yoyo count. */
export function undoesSeed(file: string): boolean {
  return IN_SEEDS.test(basename(file));
}

/** The name without one of the words, which stands first, last, or after the number. */
function without(words: string, name: string): string {
  const word = new RegExp(String.raw`[._-]+(${words})(?=\.sql$)|(?<=^\d+)[_-](${words})(?=[_-])|^(${words})[_-]+`, 'i');
  return name.replace(word, '');
}

function numberOf(name: string): string | undefined {
  return /^\d+/.exec(name)?.[0];
}

/** `3_drill_down.sql` undoes nothing, so a word in a name counts only beside the file that it would undo. */
export function undoes(file: string, folder: string, files: string[]): boolean {
  const name = basename(file);
  if (BY_FORM.test(relative(folder, file).replaceAll('\\', '/')) || BY_FORM.test(name)) return true;
  const plain = without(DOWN, name);
  if (plain === name || /\.up\.sql$/i.test(name)) return false;
  const others = files
    .filter((other) => other !== file && dirname(other) === dirname(file))
    .map((other) => basename(other));
  if (others.some((other) => other === plain || without(UP, other) === plain)) return true;
  if (/[_-]down\.sql$/i.test(name)) throw unclear(file, 'is named as a way down, but no file beside it is its way up');
  if (/[_-]up\.sql$/i.test(name)) return false;
  const twin = numberOf(plain) && others.find((other) => numberOf(without(UP, other)) === numberOf(plain));
  if (twin) throw unclear(file, `may undo ${twin}, which has the same number, or be a migration of its own`);
  return false;
}
