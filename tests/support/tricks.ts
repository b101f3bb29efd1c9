import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from './paths.js';

/** One module with the exports of those in framework/playwright/, whose names are divided by white space. */
export function bundledTricks(modules: string) {
  const contents = modules.replace(/\S+/g, "export * from './$&.ts';");
  const stdin = { contents, resolveDir: join(ROOT, 'framework/playwright') };
  const options = { bundle: true, packages: 'external', platform: 'node', format: 'esm' } as const;
  return buildSync({ ...options, stdin, write: false }).outputFiles[0]!.text;
}
