import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, send, test as base } from './support.js';

const PIXEL = Buffer.from('R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==', 'base64');

const test = base.extend<{ site: { url: string; requests: string[] } }>({
  site: async ({}, use) => {
    const requests: string[] = [];
    const server = createServer((request, response) => {
      if (request.url !== '/favicon.ico') requests.push(request.url!);
      response.setHeader('content-type', 'text/html').end('<h1>The site</h1>');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await use({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests });
    server.close().closeAllConnections();
  },
});

const html = (url: string) => `<!DOCTYPE html>
  <meta http-equiv="refresh" content="0; url=${url}/refresh"><link rel="stylesheet" href="${url}/style"><base target="_blank">
  <style>body { background: url(${url}/background) } a { color: rgb(1, 2, 3) }</style>
  <body onload="document.title = 'ran'"><script>document.title = 'ran'</script>
  <img id="logo" src="cid:logo@shop"><img src="${url}/tracker" onerror="document.title = 'ran'"><iframe src="${url}/frame"></iframe>
  <a target="_blank" href="${url}/confirm?a=1&amp;b=%22">Confirm</a>`;

test('an opened mail has its style and inline images, runs and fetches nothing, and its button works', async ({
  mail,
  page,
  site,
}) => {
  await send(mail, {
    to: mail.address('alice'),
    html: html(site.url),
    attachments: [{ filename: 'logo.gif', content: PIXEL, cid: 'logo@shop' }],
  });
  // Where the browser itself keeps pages from loopback, that would hide a fetch.
  await page
    .context()
    .grantPermissions(['local-network-access'])
    .catch(() => undefined);
  await (await mail.waitFor()).openIn(page);
  await expect(page).toHaveTitle('Hello');
  await expect(page.locator('#logo')).toHaveJSProperty('naturalWidth', 1);
  await expect(page.getByRole('link')).toHaveCSS('color', 'rgb(1, 2, 3)');
  expect(await page.evaluate(() => document.compatMode)).toBe('CSS1Compat');
  await page.getByRole('link', { name: 'Confirm' }).click();
  await expect(page.getByRole('heading')).toHaveText('The site');
  expect(site.requests).toEqual(['/confirm?a=1&b=%22']);
});

test('remote content is fetched on request', async ({ mail, page, site }) => {
  await send(mail, { to: mail.address('alice'), html: html(site.url) });
  await (await mail.waitFor()).openIn(page, { remoteContent: true });
  await expect.poll(() => site.requests.toSorted()).toEqual(['/background', '/style', '/tracker']);
  await expect(page).toHaveTitle('Hello');
});

test('a text mail stays text, and its links can be clicked', async ({ mail, page, site }) => {
  await send(mail, { to: mail.address('alice'), text: `<b>$& Go</b> to ${site.url}/go.` });
  await (await mail.waitFor()).openIn(page);
  await expect(page.locator('body')).toHaveText(`<b>$& Go</b> to ${site.url}/go.`);
  await page.getByRole('link').click();
  await expect(page).toHaveURL(`${site.url}/go`);
});
