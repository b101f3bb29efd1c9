import { randomUUID } from 'node:crypto';
import type { Page } from '@playwright/test';
import { escapeHtml } from '../../support/text.js';
import { library } from '../../support/libraries.js';
import { linksInText } from './text-links.js';
import type { MailMessage } from './types.js';

/** Served by a route, so no request for it leaves the browser. A page under `localhost` may be given permissions. */
const ORIGIN = 'http://mail.localhost';

/** The HTML with each inline image in place of its `cid:` address. */
export function withInlineImages({ html, attachments }: MailMessage): string {
  const images = attachments.filter(({ contentType }) => /^image\/[\w.+-]+$/.test(contentType));
  return html.replace(/\bcid:([^\s"'<>)]+)/gi, (address, id: string) => {
    const image = images.find(({ contentId }) => contentId && [contentId, encodeURIComponent(contentId)].includes(id));
    return image ? `data:${image.contentType};base64,${image.content.toString('base64')}` : address;
  });
}

function textAsHtml(text: string): string {
  let html = '';
  let done = 0;
  for (const { href, start, end } of linksInText(text)) {
    html += `${escapeHtml(text.slice(done, start))}<a href="${escapeHtml(href)}">${escapeHtml(href)}</a>`;
    done = end;
  }
  return `<pre style="white-space: pre-wrap">${html}${escapeHtml(text.slice(done))}</pre>`;
}

/** These act without a click, and a content security policy does not stop them all. */
const ACTIVE = new Set(['script', 'meta', 'link', 'iframe', 'frame', 'object', 'embed']);

function pageFor(message: MailMessage, remoteContent: boolean): string {
  const html = message.html ? withInlineImages(message) : textAsHtml(message.text);
  let page = '';
  let done = 0;
  const parser = new (library('htmlparser2').Parser)({
    onopentag(tag, attributes, implied) {
      const kept = Object.entries(attributes).filter(([name]) => !/^(on.*|target|ping)$/.test(name));
      const isWantedStyle = remoteContent && tag === 'link' && attributes.rel?.toLowerCase() === 'stylesheet';
      const isActive = ACTIVE.has(tag) && !isWantedStyle;
      if (implied || (!isActive && kept.length === Object.keys(attributes).length)) return;
      const written = kept.map(([name, value]) => ` ${name}="${escapeHtml(value)}"`).join('');
      const inert = tag === 'script' ? '<script type="text/plain">' : `<${tag} hidden>`;
      page += html.slice(done, parser.startIndex) + (isActive ? inert : `<${tag}${written}>`);
      done = parser.endIndex + 1;
    },
  });
  parser.end(html);
  page += html.slice(done);
  return page.replace(/^\s*<!doctype[^>]*>|^/i, (doctype) => `${doctype}<title>${escapeHtml(message.subject)}</title>`);
}

/** Shows the mail at an origin of its own, where it runs nothing, and fetches nothing unless `remoteContent` is set. */
export async function showMail(page: Page, message: MailMessage, remoteContent: boolean): Promise<void> {
  const sources = remoteContent ? 'data: http: https:' : 'data:';
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': `default-src 'none'; img-src ${sources}; font-src ${sources}; style-src 'unsafe-inline' ${sources}`,
    'x-dns-prefetch-control': 'off',
  };
  const body = pageFor(message, remoteContent);
  const url = `${ORIGIN}/${randomUUID()}`;
  // Newer Chromium asks before a page loads from a local application. Other browsers do not know the permission.
  if (remoteContent)
    await page
      .context()
      .grantPermissions(['local-network-access'], { origin: ORIGIN })
      .catch(() => undefined);
  await page.route(url, (route) => route.fulfill({ headers, body }));
  await page.goto(url);
}
