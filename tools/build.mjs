// Builds dist/. The code is bundled because Playwright starts a new worker after every failure, and each module
// that a worker loads goes through Playwright's loader. `--no-types` leaves out the slow part, the declarations.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildViewer } from './build-viewer.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const withTypes = !process.argv.includes('--no-types');

const publicEntries = {
  index: 'framework/index.ts',
  mail: 'framework/mail/index.ts',
  http: 'framework/http/index.ts',
  services: 'framework/services/index.ts',
  reporter: 'reports/reporter.ts',
  eslint: 'lint/config.ts',
  cli: 'cli/main.ts',
};

// A file that is loaded by its path, such as the global setup, is named NAME.entry.ts and becomes dist/NAME.js.
const loadedByPath = ['framework', 'reports']
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)))
  .filter((file) => file.endsWith('.entry.ts'))
  .map((file) => ({ in: file, out: basename(file, '.entry.ts') }));

/**
 * A CommonJS project loads us with `require`, and on Node 20 the imports of such a module pass by Yarn PnP's resolver.
 * So we get Playwright with `require` too, and package.json's `preferUnplugged` makes our chunks real files.
 * @type {import('esbuild').Plugin}
 */
const requirePlaywright = {
  name: 'require-playwright',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^@playwright\/test$/ }, ({ path }) => ({ path, namespace: 'required' }));
    onLoad({ filter: /./, namespace: 'required' }, () => ({
      contents: `import { createRequire } from 'node:module';
        export const { expect, test } = createRequire(import.meta.url)('@playwright/test');`,
    }));
  },
};

/** By file, what the process has always loaded by the time that it needs that file. */
const LOADED_BEFORE = {
  'framework/mail/index.ts': publicEntries.index,
  'framework/http/index.ts': publicEntries.index,
  'framework/services/index.ts': publicEntries.index,
  'framework/resources/host/resource-host.entry.ts': publicEntries.index,
  'framework/mail/mailboxes/start.ts': publicEntries.mail,
  'framework/mail/inbound/deliver.ts': publicEntries.mail,
  'framework/mail/inbound/fates.ts': publicEntries.mail,
};

/**
 * esbuild makes a chunk for each set of entries that share code, and every chunk costs each worker a trip through the
 * loader. An entry that imports all of another splits none of that one's code.
 * @type {import('esbuild').Plugin}
 */
const fewChunks = {
  name: 'few-chunks',
  setup({ onLoad }) {
    const before = new Map(Object.entries(LOADED_BEFORE).map(([file, first]) => [resolve(file), resolve(first)]));
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const first = before.get(path);
      return first
        ? { contents: `import ${JSON.stringify(first)};${readFileSync(path, 'utf8')}`, loader: 'ts' }
        : undefined;
    });
  },
};

mkdirSync('dist', { recursive: true });
for (const name of readdirSync('dist')) {
  if (withTypes || name !== 'types') rmSync(join('dist', name), { recursive: true });
}

await build({
  entryPoints: [...Object.entries(publicEntries).map(([out, file]) => ({ in: file, out })), ...loadedByPath],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
  plugins: [requirePlaywright, fewChunks],
});

await buildViewer();
cpSync('framework/services/postgres/reset', 'dist/reset', {
  recursive: true,
  filter: (path) => !/\.(ts|md)$/.test(path),
});
cpSync('cli/templates', 'dist/templates', { recursive: true });

if (withTypes) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.types.json'], { stdio: 'inherit' });
}
