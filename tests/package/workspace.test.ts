// Stages that reach the scenarios as a compiled package, and a second copy of ours.
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { stepsOf } from '../engine/reading.js';
import { SANDBOX } from '../support/paths.js';
import { expect, type Project, test } from '../support/project.js';

const STAGES = `import { expect, test } from '@playwright/test';
  import { Correspondent, smtpServer, ThenMail } from 'playwright-stages/mail';
  import { command, postgres } from 'playwright-stages/services';
  import { actor, child, defineResources, format, provided, scenarios, stage, step, tag, ThenError } from 'playwright-stages';
  export const Smoke = tag('smoke');
  export class Receipt extends stage() { is_sent() {} }
  export class GivenAccount extends stage({ password: provided<string>(), receipt: child(Receipt) }) {
    @step({ format: [format.secret] }) the_password_is(password: string) { this.password = password; this.helper(); }
    @step({ title: 'it costs $', format: [(price) => price.toFixed(2)] }) costs(price: number) { return price; }
    private helper() {}
  }
  export class GivenShop extends stage() { a_shop() { expect(this.helper()).toBe(1); } private helper() { return 1; } }
  export const guest = actor([GivenShop, Receipt], { locale: 'de-DE' });
  export const scenario = scenarios(test, { given: [GivenAccount, GivenShop], then: [GivenShop, ThenError], actors: { guest } });
  export const extended = scenario.extend<{ size: number }>({ size: 1 });
  export const single = scenarios(test, GivenShop);
  export const resources = defineResources({ db: postgres(), mail: smtpServer(), app: command({ run: ['app'] }) });
  export const served = scenarios(resources.test, { then: ThenMail, actors: { alice: Correspondent } });`;

const SPEC = `import { scenario } from '@team/stages';
  scenario('compiled', async ({ given, then }) => {
    const price: number = await given.the_password_is('hunter2').and.costs(3);
    // @ts-expect-error The argument is checked through the package's declarations.
    void (() => given.costs('3'));
    await then.guest.a_shop();
  });`;

function compile(project: Project, file: string, options: ts.CompilerOptions) {
  const all = {
    strict: true,
    types: ['node'],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    ...options,
  };
  const program = ts.createProgram([project.path(file)], all);
  const checked = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(project.dir));
  const found = [...checked.flatMap((source) => program.getSemanticDiagnostics(source)), ...program.emit().diagnostics];
  return found.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
}

for (const experimentalDecorators of [false, true]) {
  test(`a compiled package of stages works, with ${experimentalDecorators ? 'experimental' : 'standard'} decorators`, async ({
    project,
  }) => {
    const options = {
      experimentalDecorators,
      declaration: true,
      rootDir: project.path('stages'),
      outDir: project.path('stages/dist'),
    };
    project.write({
      'stages/package.json': '{ "name": "@team/stages", "type": "module", "exports": "./dist/index.js" }',
      'stages/index.ts': STAGES,
      'mistake.ts': `import { format, stage, step } from 'playwright-stages';
        export class S extends stage() { @step({ format: [format.not] }) x(name: string) {} }`,
      'a.spec.ts': SPEC,
    });
    mkdirSync(project.path('node_modules/@team'), { recursive: true });
    symlinkSync(project.path('stages'), project.path('node_modules/@team/stages'), 'junction');
    expect(compile(project, 'stages/index.ts', options)).toEqual([]);
    expect(compile(project, 'a.spec.ts', { noEmit: true })).toEqual([]);
    expect(compile(project, 'mistake.ts', { experimentalDecorators, noEmit: true })).toEqual([
      expect.stringContaining("'string'"),
    ]);
    const { exitCode, output } = await project.run();
    expect(exitCode, output).toBe(0);
    expect(stepsOf({ project }, 'compiled')).toEqual([
      '   Given the password is ***',
      '     And it costs 3.00',
      '    Then Guest a shop',
    ]);
  });
}

test('a second copy of the package is refused, with both paths', async ({ project }) => {
  const [first, second] = [
    join(SANDBOX, 'node_modules/playwright-stages'),
    project.path('e2e/node_modules/playwright-stages'),
  ];
  cpSync(first, second, { recursive: true });
  project.write({
    'e2e/a.spec.ts': `import { test } from '@playwright/test'; import { ThenMail } from 'playwright-stages/mail'; test('x', () => void ThenMail);`,
  });
  const { exitCode, output } = await project.run();
  expect(exitCode).toBe(1);
  expect(output).toContain(
    `Two copies of playwright-stages are loaded, and a run can have only one:\n\n  ${first}\n  ${second}\n`,
  );
});
