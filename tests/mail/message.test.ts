import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import { parseMessage } from '../../framework/mail/message/message.js';
import { linksInText } from '../../framework/mail/message/text-links.js';

/** Each character is one byte, so that a test can spell a legacy charset. */
const parse = (...lines: string[]) => parseMessage(Buffer.from(lines.join('\n').replace(/\n/g, '\r\n'), 'latin1'));
const utf8 = (text: string) => Buffer.from(text).toString('latin1');
const multipart = (kind: string, ...parts: string[]) =>
  `Content-Type: multipart/${kind}; boundary=${kind}\n\n${parts.map((part) => `--${kind}\n${part}\n`).join('')}--${kind}--`;
const text = (body: string) => `Content-Type: text/plain; charset=utf-8\n\n${utf8(body)}`;
const html = (body: string) => `Content-Type: text/html; charset=utf-8\n\n${utf8(body)}`;

test.describe('headers', () => {
  test('are decoded, unfolded and kept in order, and groups give their members', async () => {
    const message = await parse(
      'From: =?utf-8?Q?B=C3=BCcher?= <orders@shop.test>',
      'To: Readers: a@x.test, "B, b" <b@x.test>;',
      'To: c@x.test',
      'Reply-To: help@shop.test',
      'Subject: =?utf-8?B?R3LDvA==?=\n =?utf-8?B?w59l?= and\n more',
      'X-Note: =?iso-8859-1?Q?caf=E9?=',
      `X-Note: ${utf8('naïve')}`,
      'Date: Tue, 03 Mar 2026 10:00:00 +0100',
      text('Hi'),
    );
    expect(message).toMatchObject({
      subject: 'Grüße and more',
      from: { name: 'Bücher', address: 'orders@shop.test' },
      to: [{ address: 'a@x.test' }, { name: 'B, b', address: 'b@x.test' }, { address: 'c@x.test' }],
      replyTo: [{ address: 'help@shop.test' }],
      date: new Date('2026-03-03T09:00:00Z'),
    });
    expect(message.headers.filter(({ name }) => name === 'X-Note').map(({ value }) => value)).toEqual([
      'café',
      'naïve',
    ]);
    expect([message.header('x-note'), message.header('X-Other')]).toEqual(['café', undefined]);
  });

  test('survive a byte-order mark', async () => {
    expect((await parse(utf8('\ufeffSubject: Hi'), '', 'Text')).subject).toBe('Hi');
  });

  test('that are missing or bad are not made up', async () => {
    const message = await parse('Date: order 1', '', 'Hi');
    expect(message).toMatchObject({ subject: '', from: { name: '', address: '' }, to: [], html: '', text: 'Hi' });
    expect(message.date).toBeUndefined();
  });
});

test.describe('bodies', () => {
  const page =
    '<title>T</title><style>p{}</style><h1>Welcome &amp; thanks</h1>\n<table><tr><td>Total</td><td><b>1</b>2&nbsp;€</td></tr></table><img src="cid:logo">';

  for (const [shape, source] of Object.entries({
    alone: html(page),
    'as the only alternative': multipart('alternative', html(page)),
    'with an image': multipart('related', html(page), 'Content-Type: image/png\nContent-ID: <logo>\n\nPNG'),
  })) {
    test(`HTML ${shape} gives text, and stays as it was sent`, async () => {
      expect(await parse(source)).toMatchObject({
        text: 'Welcome & thanks\nTotal 12 €',
        hasTextPart: false,
        html: page,
      });
    });
  }

  test('the only HTML part is the body even with a file name, unless it is marked as attached', async () => {
    const named = (disposition: string) =>
      `Content-Type: text/html; charset=iso-8859-1\nContent-Disposition: ${disposition}; filename=body.html\n\n<a href="/c">Best\xe4tigen</a>`;
    const pdf = 'Content-Type: application/pdf; name=a.pdf\n\nPDF';
    const body = { html: '<a href="/c">Bestätigen</a>', links: [{ href: '/c', label: 'Bestätigen' }] };
    expect(await parse(multipart('mixed', named('inline'), pdf))).toMatchObject({
      ...body,
      text: 'Bestätigen',
      attachments: [{ filename: 'a.pdf' }],
    });
    expect(await parse(multipart('mixed', text('Plain'), named('inline')))).toMatchObject({ ...body, text: 'Plain' });
    expect(await parse(multipart('mixed', named('attachment')))).toMatchObject({ html: '', links: [] });
    expect((await parse(multipart('mixed', 'Content-Type: text/plain; name=body.txt\n\nHi', pdf))).text).toBe('Hi');
  });

  test('a text part beside the HTML is not merged into it', async () => {
    expect(await parse(multipart('mixed', text('Plain'), html('<p>Rich</p>')))).toMatchObject({
      text: 'Plain',
      hasTextPart: true,
      html: '<p>Rich</p>',
    });
  });

  for (const [charset, bytes, words] of [
    ['iso-8859-1', 'Gr\xfc\xdfe', 'Grüße'],
    ['windows-1252', '\x80 5', '€ 5'],
    ['koi8-r', '\xf0\xd2\xc9\xd7\xc5\xd4', 'Привет'],
    ['shift_jis', '\x93\xfa\x96\x7b', '日本'],
    ['iso-2022-jp', '\x1b$BF|K\\\x1b(B', '日本'],
    ['gb2312', '\xd6\xd0\xce\xc4', '中文'],
  ] as const) {
    test(`${charset} decodes`, async () => {
      const subject = `Subject: =?${charset}?B?${Buffer.from(bytes, 'latin1').toString('base64')}?=`;
      expect(await parse(subject, `Content-Type: text/plain; charset=${charset}`, '', bytes)).toMatchObject({
        subject: words,
        text: words,
      });
    });
  }
});

test.describe('attachments', () => {
  test('have their name, declared type and bytes, and inline ones are marked', async () => {
    const message = await parse(
      multipart(
        'mixed',
        multipart('related', html('<img src="cid:logo">'), 'Content-Type: image/png\nContent-ID: <logo>\n\nPNG'),
        'Content-Type: application/octet-stream\nContent-Disposition: attachment; filename=a.pdf\nContent-Transfer-Encoding: base64\n\nAP8=',
        'Content-Type: application/pdf\n\nnameless',
        'Content-Type: text/csv; name="=?utf-8?Q?B=C3=BCcher.csv?="\n\na,b',
        "Content-Type: application/pdf\nContent-Disposition: attachment;\n filename*0*=utf-8''%E2%82;\n filename*1*=%AC%20in;\n filename*2=voice.pdf\n\nsplit",
        'Content-Type: text/plain\nContent-Disposition: inline; filename=notes.txt\n\none\ntwo',
      ),
    );
    expect(
      message.attachments.map((file) => [
        file.filename,
        file.contentType,
        file.content.toString('latin1'),
        file.inline,
      ]),
    ).toEqual([
      [undefined, 'image/png', 'PNG', true],
      ['a.pdf', 'application/octet-stream', '\x00\xff', false],
      [undefined, 'application/pdf', 'nameless', false],
      ['Bücher.csv', 'text/csv', 'a,b', false],
      ['€ invoice.pdf', 'application/pdf', 'split', false],
      ['notes.txt', 'text/plain', 'one\r\ntwo', true],
    ]);
    expect(message).toMatchObject({ text: '', hasTextPart: false, html: '<img src="cid:logo">' });
  });

  for (const disposition of ['inline', 'attachment']) {
    test(`a mail forwarded as ${disposition} is a message, and stays out of the body`, async () => {
      const inner = `From: a@x.test\nSubject: Original\n${text('See https://x.test/inner')}`;
      const message = await parse(
        multipart(
          'mixed',
          text('FYI'),
          `Content-Type: message/rfc822\nContent-Disposition: ${disposition}\n\n${inner}`,
        ),
      );
      expect(message).toMatchObject({ text: 'FYI', links: [] });
      expect(message.forwarded).toMatchObject([
        { subject: 'Original', from: { address: 'a@x.test' }, links: [{ href: 'https://x.test/inner' }] },
      ]);
    });
  }

  test('an invitation has its method, from the calendar or else from its content type', async () => {
    const invite = (type: string, lines: string) =>
      parse(
        multipart('alternative', text('Come'), `Content-Type: ${type}\n\nBEGIN:VCALENDAR\n${lines}\nEND:VCALENDAR`),
      );
    const cancelled = await invite('text/calendar', 'METHOD:CANCEL\nSUMMARY;LANGUAGE=de:B\xc3\n \xbccher\\, Wein');
    expect(cancelled).toMatchObject({ text: 'Come', invitation: { method: 'CANCEL', summary: 'Bücher, Wein' } });
    expect((await invite('text/calendar; method=request', 'VERSION:2.0')).invitation?.method).toBe('REQUEST');
    expect((await parse(text('Hi'))).invitation).toBeUndefined();
  });
});

test.describe('links', () => {
  for (const [source, ...links] of [
    ['Confirm your address: https://x.test/c?a=1&b=2.', ['Confirm your address', 'https://x.test/c?a=1&b=2']],
    ['Hello.\n\nReset it here:\n\n  http://localhost:3000/r/a_b-\n', ['Reset it here', 'http://localhost:3000/r/a_b-']],
    ['Hi. Open <https://x.test/a.>, then', ['Open', 'https://x.test/a.']],
    ['Open <https://x.test/long\n  /rest>', ['Open', 'https://x.test/long/rest']],
    ['Help (https://x.test/wiki/A_(b)).', ['Help', 'https://x.test/wiki/A_(b)']],
    ['Please [Confirm](https://x.test/c)!', ['Confirm', 'https://x.test/c']],
    ['App: my-app://open?t=1, or mailto:a@x.test;', ['App', 'my-app://open?t=1'], ['or', 'mailto:a@x.test']],
    ['確認：https://x.test/c。次', ['確認', 'https://x.test/c']],
    ['Open [https://x.test/c](https://x.test/c).', ['Open', 'https://x.test/c']],
    ['Open https://x.test/c<https://safe.test/?u=c>', ['Open', 'https://safe.test/?u=c']],
    ['[Yes](https://x.test/y)|[No](https://x.test/n)', ['Yes', 'https://x.test/y'], ['No', 'https://x.test/n']],
    ['Go: http://u:p@my_app:3000/a(b??c?d[]=1', ['Go', 'http://u:p@my_app:3000/a(b??c?d[]=1']],
    ['検索 https://x.test/Gitへの招待?q=にほん', ['検索', 'https://x.test/Gitへの招待?q=にほん']],
    ['Bob <bob@x.test> wrote at 10:30: use https:// links'],
  ] as [string, ...string[][]][]) {
    test(`in the text ${JSON.stringify(source).replaceAll('@', ' at ')}`, async () => {
      expect((await parse(text(source))).links.map(({ label, href }) => [label, href])).toEqual(links);
    });
  }

  test('in HTML have entities decoded and soft line breaks undone, and join those of the text', async () => {
    const anchors =
      '<a href=3D"https://x.test/c?a=3D1&amp;to=\nken=3D2&copy=3D3"><b>Confirm</b>\n &amp; go</a>' +
      '<a href=3D"shop://book/1"><img alt=3D"Open the app"></a><!-- <a href=3D"https://x.test/old">Old</a> --><a name=3Dtop>Top</a>';
    const message = await parse(
      multipart(
        'alternative',
        text('https://x.test/c?a=1&token=2&copy=3\nHelp: https://x.test/help'),
        `Content-Type: text/html\nContent-Transfer-Encoding: quoted-printable\n\n${anchors}`,
      ),
    );
    expect(message.links).toEqual([
      { label: 'Confirm & go', href: 'https://x.test/c?a=1&token=2&copy=3' },
      { label: 'Open the app', href: 'shop://book/1' },
      { label: 'Help', href: 'https://x.test/help' },
    ]);
  });

  test('are found by label, and never guessed', async () => {
    const message = await parse(
      'Subject: Hi',
      html('<a href="/a">Confirm</a><a href="/b">Confirm later</a><a href="/c">Cancel order</a>'),
    );
    expect([message.link('confirm').href, message.link('Cancel').href, message.link(/\/b$/).href]).toEqual([
      '/a',
      '/c',
      '/b',
    ]);
    expect(() => message.link(undefined as never)).toThrow('must be a string or a regular expression');
    expect(() => message.link(/Conf/)).toThrow('has 2 links that match /Conf/');
    expect(() => message.link('Pay')).toThrow('The mail "Hi" has no link "Pay". Its links are:\n  "Confirm" -> /a\n');
  });

  test('match by whole words, and never their opposite', async () => {
    for (const [label, wanted, found] of [
      ['Unsubscribe', 'Subscribe', false],
      ['Un-subscribe', 'subscribe', false],
      ['Deactivate account', 'activate account', false],
      ['Don’t confirm', 'Confirm', false],
      ['I do not want to subscribe', 'subscribe', false],
      ['Nicht bestätigen', 'bestätigen', false],
      ['Désabonner', 'sabonner', false],
      ['登録解除', '登録', false],
      ['Order 12', 'Order 1', false],
      ['会員登録はこちら', '登録', true],
      ['Yes, subscribe me!', 'Subscribe', true],
      ['If this was not you, reset your password', 'reset your password', true],
    ] as const) {
      const message = await parse(html(`<a href="/a">${label}</a>`));
      if (found) expect.soft(message.link(wanted).href).toBe('/a');
      else expect.soft(() => message.link(wanted), label).toThrow('has no link');
    }
  });

  test('that no screen shows, or that a wrapped text part cut, are left out', async () => {
    const page = `<style>.phone{display:none} @media (max-width:480px){.phone{display:block}}</style>
      <a href="https://x.test/long-token">Confirm</a><a hidden href="/trap">Confirm</a><a class="phone" href="/app">App</a>`;
    const { links } = await parse(multipart('alternative', text('Confirm: https://x.test/lo\nng-token'), html(page)));
    expect(links.map(({ href }) => href)).toEqual(['https://x.test/long-token', '/app']);
  });

  test('survive any punctuation around them', () => {
    const around = fc.constantFrom(['', '.'], ['(', ').'], ['<', '>,'], ['"', '"!'], ['[', ']'], ["'", "'?"]);
    fc.assert(
      fc.property(fc.stringMatching(/^[\w.~%&=-]{0,40}\w$/), around, (token, [before, after]) => {
        expect(linksInText(`Go ${before}https://x.test/?t=${token}${after} now`).map(({ href }) => href)).toEqual([
          `https://x.test/?t=${token}`,
        ]);
      }),
      { seed: 6 },
    );
  });
});

test('a mail that is cut off anywhere still parses, and keeps its bytes', async () => {
  const whole = Buffer.from(
    `Subject: Hi\n${multipart('mixed', multipart('alternative', text('a'), html('<a href="x">b</a>')), 'Content-Type: message/rfc822\n\nSubject: In\n\nc')}`,
  );
  for (let length = 0; length <= whole.length; length += 3) {
    expect((await parseMessage(whole.subarray(0, length))).raw).toHaveLength(length);
  }
});
