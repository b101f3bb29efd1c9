import { execFile, spawnSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, type AddressInfo } from 'node:net';
import { promisify } from 'node:util';
import { createTransport } from 'nodemailer';
import { SMTPServer } from 'smtp-server';
import type { Mail } from '../../framework/mail/mail-types.js';
import { settingsFrom, type SmtpServerOptions } from '../../framework/mail/options.js';
import { adjustConnections } from '../../framework/mail/server/connections.js';
import { makeCertificate } from '../../framework/fakes/certificate.js';
import { lacksCurl, lacksPython } from './installed-clients.js';
import { dial, expect, failure, send, test } from './support.js';

const auth = { user: 'shop', password: 'p@ss word' };
const RAW = 'From: orders@shop.test\r\nSubject: Real\r\n\r\nOpen https://x\r\n.test\r\n.\r\nend\r\n';

function runWithInput(command: string, args: string[]) {
  const running = promisify(execFile)(command, args);
  running.child.stdin!.on('error', () => undefined).end(RAW);
  return running;
}

const PYTHON = `
import smtplib, ssl, sys
host, port, to, tls, ca, user, password = sys.argv[1:]
context = ssl.create_default_context(cafile=ca or None)
context.verify_flags |= ssl.VERIFY_X509_STRICT
with smtplib.SMTP_SSL(host, int(port), context=context) if tls == 'implicit' else smtplib.SMTP(host, int(port)) as smtp:
    if tls == 'starttls': smtp.starttls(context=context)
    if user: smtp.login(user, password)
    smtp.sendmail('bounces@shop.test', [to], sys.stdin.buffer.read())
`;

type Client = (mail: Mail, to: string, options: SmtpServerOptions) => Promise<unknown>;

const clients: Record<string, { missing?: () => boolean; send: Client }> = {
  nodemailer: {
    send: (mail, to, { tls, auth }) =>
      send(
        mail,
        { raw: RAW, envelope: { from: 'bounces@shop.test', to } },
        { secure: tls === 'implicit', tls: { ca: mail.ca }, auth: auth && { user: auth.user, pass: auth.password } },
      ),
  },
  curl: {
    missing: lacksCurl,
    send: ({ host, port, caFile }, to, { tls, auth }) =>
      runWithInput('curl', [
        ...['-sS', '--noproxy', '*', `${tls === 'implicit' ? 'smtps' : 'smtp'}://${host}:${port}/client`],
        ...['--mail-from', 'bounces@shop.test', '--mail-rcpt', to, '--upload-file', '-'],
        ...(caFile ? ['--ssl-reqd', '--cacert', caFile] : []),
        ...(auth ? ['--user', `${auth.user}:${auth.password}`] : []),
      ]),
  },
  python3: {
    missing: lacksPython,
    send: ({ host, port, caFile = '' }, to, { tls = '', auth }) =>
      runWithInput('python3', [
        '-c',
        PYTHON,
        host,
        String(port),
        to,
        tls,
        caFile,
        auth?.user ?? '',
        auth?.password ?? '',
      ]),
  },
};

for (const [name, client] of Object.entries(clients)) {
  test.describe(name, () => {
    test.beforeAll(() => test.skip(!!client.missing?.(), `${name} is not installed, or has no SMTP with TLS`));

    for (const options of [{}, { auth }, { auth, tls: 'starttls' }, { auth, tls: 'implicit' }] as SmtpServerOptions[]) {
      test(`sends ${options.tls ?? 'plain'}${options.auth ? ' with a login' : ''}`, async ({ start }) => {
        const mail = await (await start(options)).scenario();
        const to = mail.address('alice');
        await client.send(mail, to, options);
        const message = await mail.waitFor({ to, subject: 'Real' });
        expect(message.raw.toString()).toBe(RAW);
        expect(message.envelope).toEqual({
          from: 'bounces@shop.test',
          to: [to],
          secure: !!options.tls,
          user: options.auth?.user,
        });
      });
    }

    test('may log in as anyone by default', async ({ mail }) => {
      await client.send(mail, mail.address('alice'), { auth: { user: 'anyone', password: 'anything' } });
      expect((await mail.waitFor()).envelope.user).toBe('anyone');
    });

    test('is refused with a wrong password, and a failed wait says so', async ({ start }) => {
      const mail = await (await start({ auth })).scenario();
      await expect(
        client.send(mail, mail.address('alice'), { auth: { ...auth, password: 'guess' } }),
      ).rejects.toThrow();
      const message = await failure(mail.waitFor({ timeout: 1 }));
      expect(message).toContain('refused: 535 Wrong name or password for the user "shop"');
      expect(message).not.toMatch(/guess|Z3Vlc3M/);
    });
  });
}

const JAVA_MAIL = ['/usr/share/java/javax.mail.jar', '/usr/share/java/javax.activation.jar'];
const JAVA = `
import java.io.*; import java.security.*; import java.security.cert.*; import java.util.*; import javax.mail.*; import javax.net.ssl.*;
public class Send {
  public static void main(String[] args) throws Exception {
    KeyStore trusted = KeyStore.getInstance("PKCS12");
    trusted.load(null, null);
    trusted.setCertificateEntry("ca", CertificateFactory.getInstance("X.509").generateCertificate(new FileInputStream(args[2])));
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(null, trust.getTrustManagers(), null);
    Properties settings = new Properties();
    settings.putAll(Map.of("mail.smtp.host", args[0], "mail.smtp.port", args[1], "mail.smtp.starttls.enable", "true",
      "mail.smtp.ssl.checkserveridentity", "true", "mail.smtp.ssl.socketFactory", tls.getSocketFactory(), "mail.smtp.socketFactory.fallback", "false"));
    Transport.send(new javax.mail.internet.MimeMessage(Session.getInstance(settings), System.in), javax.mail.internet.InternetAddress.parse(args[3]));
  }
}`;

test('JavaMail accepts the certificate with its identity check on', async ({ start }, testInfo) => {
  test.skip(
    !JAVA_MAIL.every(existsSync) || spawnSync('javac', ['-version']).status !== 0,
    'needs a JDK and libmail-java',
  );
  const mail = await (await start({ tls: 'starttls' })).scenario();
  writeFileSync(testInfo.outputPath('Send.java'), JAVA);
  const args = [mail.host, String(mail.port), mail.caFile!, mail.address('alice')];
  await runWithInput('java', ['-cp', JAVA_MAIL.join(':'), testInfo.outputPath('Send.java'), ...args]);
  expect(await mail.waitFor()).toMatchObject({ subject: 'Real', envelope: { secure: true } });
});

test('a local part in quotes is a legal sender and recipient', async ({ mail }) => {
  await mail.watch('"a@b>"@shop.test');
  const client = await dial(mail);
  const quoted = mail.address('alice').replace(/^(.*)@/, '"$1"@');
  for (const line of [
    'MAIL FROM:<"front desk"@shop.test> SIZE=10',
    'RCPT TO:<"a@b>"@shop.test>',
    `RCPT TO:<${quoted}>`,
  ]) {
    expect(await client.say(line)).toMatch(/^250 /);
  }
  expect(await client.say('RCPT TO:<"open@shop.test x>')).toMatch(/^501 /);
  await client.say('DATA');
  await client.say('Subject: Hi\r\n\r\nHi\r\n.');
  expect((await mail.waitFor({ to: 'alice' })).envelope).toMatchObject({
    from: '"front desk"@shop.test',
    to: ['"a@b>"@shop.test', quoted],
  });
});

test.describe('a failed wait tells of', () => {
  test('a sender that did not log in', async ({ start }) => {
    const mail = await (await start({ auth })).scenario();
    await expect(send(mail, { to: mail.address('alice') })).rejects.toThrow('530');
    expect(await failure(mail.waitFor({ timeout: 1 }))).toContain(
      'refused: 530 Error: authentication Required (after MAIL FROM:<orders@shop.test>)',
    );
  });

  test('a sender that skipped STARTTLS', async ({ start }) => {
    const mail = await (await start({ tls: 'starttls' })).scenario();
    await expect(send(mail, { to: mail.address('alice') }, { ignoreTLS: true })).rejects.toThrow('530');
    expect(await failure(mail.waitFor({ timeout: 1 }))).toContain('530 Must issue a STARTTLS command first');
  });

  for (const tls of ['starttls', 'implicit'] as const) {
    test(`a sender that does not trust the ${tls} certificate`, async ({ start }) => {
      const mail = await (await start({ tls })).scenario();
      await expect(send(mail, { to: mail.address('alice') }, { secure: tls === 'implicit' })).rejects.toThrow(
        /certificate/,
      );
      await expect.poll(() => failure(mail.waitFor({ timeout: 1 }))).toContain('trust mail.ca?');
    });
  }

  test('a recipient that smtp-server refuses by itself', async ({ mail }) => {
    const { say } = await dial(mail);
    await say('MAIL FROM:<orders@shop.test>');
    expect(await say(`RCPT TO:${mail.address('alice')}`)).toMatch(/^501/);
    expect(await failure(mail.waitFor({ timeout: 1 }))).toContain(
      'The server refused:\n  a mail to alice-TOKEN@example.test: 501 Error: Bad recipient address syntax',
    );
  });
});

test('the size limit is exact, also for a sender that declares no size', async ({ start }) => {
  const mail = await (await start({ maxSize: 100 })).scenario();
  const { say, beginMail } = await dial(mail);
  await beginMail(mail.address('alice'));
  expect(await say(`\r\n${'x'.repeat(97)}\r\n.`)).toBe("552 The mail has 101 bytes, and the server's maxSize is 100");
  await beginMail(mail.address('alice'));
  expect(await say(`\r\n${'x'.repeat(96)}\r\n.`)).toMatch(/^250/);
  expect(await say('MAIL FROM:<orders@shop.test> SIZE=101')).toMatch(/^552/);
  expect((await mail.received()).map(({ raw }) => raw.length)).toEqual([100]);
  expect(await mail.refusals()).toMatchObject([{ code: 552 }]);
});

test('the default size limit is 50 MiB', async ({ mail }) => {
  const { say } = await dial(mail);
  expect(await say('MAIL FROM:<orders@shop.test> SIZE=52428801')).toMatch(/^552/);
  expect(await say('MAIL FROM:<orders@shop.test> SIZE=52428800')).toMatch(/^250/);
});

test('a large attachment arrives whole, and its evidence is a file', async ({ mail }, { attachments }) => {
  const content = Buffer.alloc(3_000_000, 'abc\x00\xff', 'latin1');
  await send(mail, { to: mail.address('alice'), attachments: [{ filename: 'big.bin', content }] });
  const message = await mail.waitFor();
  expect(message.attachments[0]!.content.equals(content)).toBe(true);
  expect(attachments.at(-1)).toMatchObject({ name: 'mail Hello.eml', contentType: 'message/rfc822' });
  expect(readFileSync(attachments.at(-1)!.path!).equals(message.raw)).toBe(true);
});

for (const hangUp of ['end', 'resetAndDestroy'] as const) {
  test(`a client that drops mid-message (${hangUp}) delivers nothing and harms nothing`, async ({ mail }) => {
    const { socket, beginMail } = await dial(mail);
    await beginMail(mail.address('alice'));
    await new Promise((resolve) => socket.write('Subject: Half\r\n\r\nof a', resolve));
    socket[hangUp]();
    await expect.poll(mail.refusals).toMatchObject([{ reason: expect.stringContaining('hung up in the middle') }]);
    await send(mail, { to: mail.address('alice'), subject: 'Whole' });
    expect((await mail.received()).map(({ subject }) => subject)).toEqual(['Whole']);
  });
}

for (const tls of [undefined, 'starttls', 'implicit'] as const) {
  test(`a pooled ${tls ?? 'plain'} connection keeps each mail's envelope, and does not hold up the stop`, async ({
    start,
  }) => {
    const server = await start({ tls });
    const mail = await server.scenario();
    const pool = createTransport({
      host: mail.host,
      port: mail.port,
      pool: true,
      maxConnections: 1,
      secure: tls === 'implicit',
      tls: { ca: mail.ca },
    });
    const people = [mail.address('alice'), mail.address('bob')];
    for (const to of people) await pool.sendMail({ from: 'orders@shop.test', to, text: 'Hi' });
    expect((await mail.received()).map(({ envelope }) => envelope.to)).toEqual([[people[0]], [people[1]]]);
    // The pool never closes by itself, so a stop that waited for it would time the test out.
    await server.stop();
    await expect(once(connect(mail.port, mail.host), 'connect')).rejects.toThrow('ECONNREFUSED');
    pool.close();
  });
}

test('a wait resumes only after the sender has its reply', async ({ mail }) => {
  for (let round = 0; round < 50; round++) {
    const order: string[] = [];
    const waiting = mail.waitForNext().then(() => order.push('resumed'));
    await send(mail, { to: mail.address('alice') }).then(() => order.push('sent'));
    await waiting;
    expect(order).toEqual(['sent', 'resumed']);
  }
});

test('a fixed port is used, and one that is taken is a clear error', async ({ start }) => {
  const first = await start();
  await expect(start({ port: first.port })).rejects.toThrow(
    `The mail server cannot listen on port ${first.port} of 127.0.0.1 (EADDRINUSE). Stop the program`,
  );
  await first.stop();
  expect((await start({ port: first.port, auth })).url).toBe(`smtp://shop:p%40ss%20word@127.0.0.1:${first.port}`);
});

test('the channel tells nothing to a connection without the key', async ({ start }) => {
  const server = await start({ scope: 'worker' });
  const mail = await server.scenario();
  const [port, key] = server.channel.split(':');
  const stranger = connect(Number(port), '127.0.0.1');
  stranger.write('0'.repeat(64));
  await send(mail, { to: 'admin@shop.test' });
  expect(await stranger.toArray()).toEqual([]);
  expect(JSON.stringify(mail)).not.toContain(key);
});

test('each certificate is fresh, and is signed by its own authority for the given hosts', () => {
  const [one, other] = [makeCertificate(['localhost', '127.0.0.1', '::1']), makeCertificate(['localhost'])];
  const certificate = new X509Certificate(one.cert);
  expect(certificate.subjectAltName).toBe(
    'DNS:localhost, IP Address:127.0.0.1, DNS:127.0.0.1, IP Address:0:0:0:0:0:0:0:1',
  );
  expect([one, other].map(({ ca }) => certificate.verify(new X509Certificate(ca).publicKey))).toEqual([true, false]);
});

test.describe('the contract with smtp-server', () => {
  test('it greets without its timer, and only once', async () => {
    const server = new SMTPServer({ disableReverseLookup: true, logger: false, name: 'contract', closeTimeout: 1 });
    adjustConnections(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const held: (() => void)[] = [];
    const { setTimeout } = globalThis;
    globalThis.setTimeout = ((run: () => void, ms: number) =>
      ms === 100 ? (held.push(run), { unref() {} }) : setTimeout(run, ms)) as never;
    const socket = connect((server.server.address() as AddressInfo).port, '127.0.0.1').setEncoding('utf8');
    const greeting = await once(socket, 'data', { signal: AbortSignal.timeout(20_000) }).finally(
      () => (globalThis.setTimeout = setTimeout),
    );
    expect([greeting, held.length]).toEqual([['220 contract ESMTP\r\n'], 1]);
    held[0]!();
    socket.write('QUIT\r\n');
    expect(await socket.toArray()).toEqual(['221 Bye\r\n']);
    server.close();
  });

  test('a server that is built differently is left as it is', () => {
    const connection = { greet: 'later' };
    const calls: string[] = [];
    const server = { connections: new Set([connection]), connect: () => void calls.push('connect') };
    adjustConnections(server);
    adjustConnections({});
    server.connect();
    expect([calls, connection]).toEqual([['connect'], { greet: 'later' }]);
  });
});

test('a bad option is refused by name', () => {
  expect(() => settingsFrom({ secure: true } as never)).toThrow(
    'smtpServer() does not know `secure`. It takes: scope, host, port, auth, tls,',
  );
  expect(() => settingsFrom({ tls: true } as never)).toThrow(
    "`tls` of smtpServer() must be 'starttls' or 'implicit', but it is true.",
  );
  expect(() => settingsFrom({ port: '25' } as never)).toThrow(
    'must be a whole number from 0 to 65535, but it is "25".',
  );
  expect(() => settingsFrom({ auth: { user: 'a', pass: 'b' } } as never)).toThrow('must be { user, password }');
});
