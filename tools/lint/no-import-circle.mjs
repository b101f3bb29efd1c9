import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** @type {Map<string, { file: string, at: number }[]>} */
const known = new Map();

/**
 * Our own files that `file` imports, for types or for values.
 * @param {string} file
 */
function importsOf(file) {
  const imports =
    known.get(file) ??
    ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles.flatMap(({ fileName, pos }) => {
      const stem = resolve(dirname(file), fileName).replace(/\.js$/, '');
      const found = fileName.startsWith('.') && [`${stem}.ts`, `${stem}.tsx`].find((path) => existsSync(path));
      return found ? [{ file: found, at: pos }] : [];
    });
  known.set(file, imports);
  return imports;
}

/**
 * @param {string} from
 * @param {string} to
 * @param {Set<string>} seen
 * @returns {string[] | undefined}
 */
function pathBetween(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const { file } of importsOf(from)) {
    const rest = pathBetween(file, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/**
 * The usual rules against circles pass over type imports, and those tangle a reader just as much.
 * @type {import('eslint').Rule.RuleModule}
 */
export const noImportCircle = {
  create: (context) => ({
    Program() {
      known.delete(context.filename);
      for (const { file, at } of importsOf(context.filename)) {
        const circle = pathBetween(file, context.filename, new Set());
        if (!circle) continue;
        const message = `This import closes a circle: ${circle.map((each) => relative(context.cwd, each)).join(' -> ')}.`;
        context.report({ loc: context.sourceCode.getLocFromIndex(at), message });
      }
    },
  }),
};
