import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { Report } from '../model/report-types.js';
import { pack } from './packed-report.js';

export interface Look {
  /** A `data:` address. */
  logo?: string;
  /** CSS text, applied after the report's own. */
  stylesheet?: string;
}

/** The whole HTML report as one file. Only attachments stay beside it. */
export function renderHtml(report: Report, look: Look): string {
  const script = bundled('viewer.js').replace(/<(?=\/?script)/gi, '\\x3c');
  const styles = [bundled('viewer.css'), ...(look.stylesheet ? [look.stylesheet] : [])];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policyFor(script)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<meta name="generator" content="playwright-stages">
<link rel="icon" href="data:,">
<title>${report.title.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</title>
${styles.map((css) => `<style>${css.replace(/<\/(?=style)/gi, '<\\/')}</style>`).join('\n')}
</head>
<body>
<noscript>This report needs JavaScript. The same scenarios are in <a href="scenarios.txt">scenarios.txt</a>.</noscript>
${dataBlock(JSON.stringify({ packed: pack(report), logo: look.logo }))}
<script type="module">${script}</script>
</body>
</html>
`;
}

const MAX_PLAIN_LENGTH = 500_000;

/** A browser reads HTML far more slowly than it inflates. A small report stays plain, so that it can be searched. */
function dataBlock(json: string): string {
  const [type, text] =
    json.length > MAX_PLAIN_LENGTH
      ? ['application/gzip', gzipSync(json, { level: 4 }).toString('base64')]
      : ['application/json', json.replaceAll('<', '\\u003c')];
  return `<script type="${type}" id="report-data">${text}</script>`;
}

/** The build puts this module directly in dist/, and the viewer in a folder beside it. */
function bundled(name: string): string {
  return readFileSync(new URL(`viewer/${name}`, import.meta.url), 'utf8');
}

/** Only our script runs. Inline styles are allowed because mail previews inherit this policy and need them. */
function policyFor(script: string): string {
  return [
    "default-src 'none'",
    `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`,
    "style-src 'unsafe-inline'",
    "img-src 'self' file: data:",
    "media-src 'self' file:",
    'font-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
}
