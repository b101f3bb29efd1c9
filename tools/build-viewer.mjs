// Bundles the HTML report's script and styles into dist/viewer/, from where reports/html/render-html.ts inlines them.
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

/**
 * The licences of bundled packages as a comment. Each report is a copy of those packages, so it carries their notices.
 * @param {string[]} packages
 * @returns {string}
 */
function notices(packages) {
  const texts = packages.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8').trim()}`);
  return `/*!\n${texts.join('\n\n').replaceAll('*/', '* /').replaceAll('\r', '')}\n*/`;
}

/** @returns {Promise<void>} */
export async function buildViewer() {
  await build({
    entryPoints: [
      { in: 'reports/viewer/main.tsx', out: 'viewer' },
      { in: 'reports/viewer/styles/index.css', out: 'viewer' },
    ],
    outdir: 'dist/viewer',
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome123', 'firefox120', 'safari17.5'],
    loader: { '.woff2': 'dataurl' },
    footer: { js: notices(['preact', 'marked']), css: notices(['@fontsource-variable/inter']) },
    logLevel: 'warning',
  });
}
