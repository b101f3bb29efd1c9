import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../support/paths.js';
import { expect, test } from '../support/project.js';

/** Every export of every entry point, and then each of our types that those mention, without comments. */
function publicApi() {
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const entries = Object.entries<{ types?: string }>(exports).flatMap(([name, { types }]) =>
    types ? { name, file: join(ROOT, types) } : [],
  );
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    { module: ts.ModuleKind.NodeNext, noLib: true },
  );
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const resolved = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const reached = new Set<ts.Node>();

  const reach = (symbol: ts.Symbol) => {
    for (const declaration of resolved(symbol).declarations ?? []) {
      const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
      const ours = join(statement.getSourceFile().fileName).startsWith(join(ROOT, 'dist'));
      if (!ours || !statement.parent || !ts.isSourceFile(statement.parent) || reached.has(statement)) continue;
      reached.add(statement);
      const visit = (node: ts.Node) => {
        const mentioned = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
        if (mentioned) reach(mentioned);
        ts.forEachChild(node, visit);
      };
      visit(statement);
    }
  };

  const undocumented: string[] = [];
  const lists = entries.map(({ name, file }) => {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!);
    symbols.forEach(reach);
    undocumented.push(
      ...symbols
        .filter(
          (symbol) =>
            !resolved(symbol)
              .getJsDocTags()
              .some((tag) => tag.name === 'example'),
        )
        .map((symbol) => symbol.name),
    );
    return `// playwright-stages${name.slice(1)} exports:\n${symbols
      .map((symbol) => `//   ${symbol.name}\n`)
      .sort()
      .join('')}`;
  });
  const declarations = [...reached].map((node) =>
    printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/^(export )?(declare )?/, ''),
  );
  return { text: `${lists.join('\n')}\n${declarations.sort().join('\n\n')}\n`, undocumented };
}

test('the public API is the reviewed one, has no any, and has an example on every name', async ({ project }) => {
  const { text, undocumented } = publicApi();
  expect(text).not.toMatch(/\bany\b/);
  expect(undocumented).toEqual([]);
  const help = [];
  for (const command of ['init', 'report', 'steps', 'up']) help.push((await project.cli([command, '--help'])).output);
  expect([text, ...help].join('\n')).toMatchSnapshot('api.txt');
});
