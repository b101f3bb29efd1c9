import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { promisify } from 'node:util';
import { expect, test, type Scenario } from './support.js';

const run = async ({ proxyEnv }: Scenario, [program, ...args]: string[], env = {}) =>
  (await promisify(execFile)(program!, args, { env: { PATH: process.env.PATH, ...proxyEnv, ...env } })).stdout.trim();
const PYTHON = `import sys, urllib.request; print(urllib.request.urlopen(sys.argv[1], b'{"n":1}').read().decode())`;

test('curl and Python reach a hard-coded host through the proxy', async ({ bank }) => {
  await bank.on('POST /charges').reply(200, ({ url }) => url);
  await bank.on('POST https://other.bank.test/charges').reply(200, 'other');
  for (const url of [
    'https://api.bank.test/charges',
    'https://api.bank.test:8443/charges?a=1',
    'http://api.bank.test/charges',
  ]) {
    expect.soft(await run(bank, ['curl', '-sS', '-d', '{"n":1}', url])).toBe(url);
    expect.soft(await run(bank, ['curl', '-sS', '--proxytunnel', '-d', '{"n":1}', url])).toBe(url);
    expect.soft(await run(bank, ['python3', '-c', PYTHON, url])).toBe(url);
  }
  expect(await run(bank, ['curl', '-sS', '-d', '', 'https://other.bank.test/charges'])).toBe('other');
  expect(await bank.received('POST /charges', { body: { n: 1 } })).toHaveLength(9);
  expect((await bank.end()).errors).toEqual([]);
});

test('a client that does not trust the authority fails the scenario', async ({ bank }) => {
  await expect(
    run(bank, ['curl', '-sS', 'https://api.bank.test/'], { CURL_CA_BUNDLE: undefined, SSL_CERT_FILE: undefined }),
  ).rejects.toThrow('certificate');
  expect((await bank.end()).errors).toEqual([
    expect.stringMatching(/^A call of https:\/\/api.bank.test did not reach "bank", because TLS failed[^]*bank.caFile/),
  ]);
});

test('nothing is passed on, and bad input does not stop the service', async ({ bank }) => {
  let reached = 0;
  const target = createServer((socket) => void (reached++, socket.destroy()));
  await once(target.listen(0, '127.0.0.1'), 'listening');
  const address = `127.0.0.1:${(target.address() as AddressInfo).port}`;
  for (const text of [
    `GET http://${address}/ HTTP/1.1\r\nHost: ${address}\r\n\r\n`,
    `CONNECT ${address} HTTP/1.1\r\n\r\nGET / HTTP/1.1\r\nHost: ${address}\r\n\r\n`,
    `GET / HTTP/1.1\r\nHost: ${address}\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n`,
    `CONNECT ${address} HTTP/1.1\r\n\r\n\x16 no handshake`,
    'CONNECT nonsense HTTP/1.1\r\n\r\n',
    'GET //[ HTTP/1.1\r\nHost: [\r\n\r\n',
    'OPTIONS * HTTP/1.0\r\n\r\n',
    'POST / HTTP/1.1\r\nContent-Length: 9\r\n\r\nhalf',
    '\0\0\0',
  ]) {
    await once(
      connect(bank.port, bank.host)
        .on('error', () => undefined)
        .end(text)
        .resume(),
      'close',
    );
  }
  await bank.on('GET /').reply(204);
  expect([(await fetch(bank.url)).status, reached]).toEqual([204, 0]);
  target.close();
});

test('so does one that hangs up after the handshake', async ({ bank }) => {
  const socket = connect(bank.port, bank.host);
  socket.write('CONNECT api.bank.test:443 HTTP/1.1\r\n\r\n');
  await once(socket, 'data');
  const tls = connectTls({ socket, servername: 'api.bank.test', ca: bank.ca });
  await once(tls, 'secureConnect');
  await once(tls.end().resume(), 'close');
  expect((await bank.end()).errors).toEqual([expect.stringContaining('did not reach "bank"')]);
});
