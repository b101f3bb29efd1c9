// How the time to read a mail's code and links grows with its size.
import { parseMessage } from '../../framework/mail/message/message.js';
import { timed } from './in-process.js';
import { alternate, printRatio, rounds } from './measure.js';

const KINDS: Record<string, [type: string, piece: (n: number) => string]> = {
  prose: ['plain', () => 'Thank you for your order, which we will send to you very soon indeed.\n'],
  'a table of orders': [
    'html',
    (n) => `<tr><td style="padding:4px">Order ${100_000 + n}</td><td><b>12.50</b></td></tr>\n`,
  ],
  links: ['plain', (n) => `Read more: https://shop.test/articles/${n}?from=mail\n`],
};

function reading(type: string, piece: (n: number) => string, megabytes: number): () => ReturnType<typeof timed> {
  const pieces = Array.from({ length: (megabytes * 1e6) / piece(50_000).length }, (_, n) => piece(n));
  const raw = Buffer.from(`Content-Type: text/${type}\n\n${pieces.join('')}\nYour code is 4829.`);
  return () =>
    timed(async () => {
      if ((await parseMessage(raw)).code() !== '4829') throw new Error('The code was misread.');
    });
}

for (const [name, [type, piece]] of Object.entries(KINDS)) {
  const sizes = { '1 MB': reading(type, piece, 1), '10 MB': reading(type, piece, 10) };
  const result = await alternate(`A mail of ${name}`, rounds(3), sizes);
  printRatio('10 MB over 1 MB', result['10 MB'].ms / result['1 MB'].ms, { atMost: 13 });
}
