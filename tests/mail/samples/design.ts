/** The mails that the reading of codes and links was designed on. */
import type { Sample } from './sample.js';

const US = 'Harbor Labs, Inc. · 1450 Mission Street, Suite 2200 · San Francisco, CA 94103 · (415) 555-0142';
const DE = 'Nordlicht Versand GmbH\nHafenstraße 12\n20457 Hamburg\nTel. 040 55501234\nAmtsgericht Hamburg HRB 148223';

const layout = (rows: string[], footer = US, head = '') => `<!doctype html><html><head>${head}</head><body>
<table role="presentation" width="100%"><tr><td align="center" style="font-size:0"><table width="600">
${rows.map((row) => `<tr><td style="font-size:15px;padding:8px 24px">${row}</td></tr>`).join('\n')}
<tr><td style="font-size:12px;color:#888888">© 2026 ${footer.replaceAll('\n', '<br>')}<br>
<a href="https://shop.test/u/88213377">Unsubscribe</a></td></tr></table></td></tr></table></body></html>`;
const big = (code: string) => `<div style="font-size:32px;letter-spacing:6px;font-weight:700">${code}</div>`;

export const DESIGN_SET: Sample[] = [
  { name: 'one line', subject: 'Your verification code', text: 'Your verification code is 048213.', code: '048213' },
  {
    name: 'a table layout with a large code',
    subject: 'Confirm your email address',
    html: layout([
      '<h1>Almost there</h1>',
      'Enter this code in the window where you started. It lasts 10 minutes.',
      big('739104'),
    ]),
    code: '739104',
    links: { Unsubscribe: 'https://shop.test/u/88213377', Subscribe: null },
  },
  { name: 'in the subject', subject: '55821 is your Harbor login code', text: `Welcome back.\n\n${US}`, code: '55821' },
  {
    name: 'a cell for each digit',
    subject: 'Sign in to Harbor',
    html: layout([
      'Your sign-in code',
      `<table><tr>${[...'904417'].map((d) => `<td><p>${d}</p></td>`).join('')}</tr></table>`,
    ]),
    code: '904417',
  },
  {
    name: 'an inline block for each digit, styled by a class',
    subject: 'Sign in',
    html: layout(
      [
        'Use the code below.',
        `${[...'2280'].map((d) => `<span class="d">${d}</span>`).join('')}<span class="n">15 minutes left</span>`,
      ],
      US,
      '<style>.d{display:inline-block;font-size:28px} td .n{display:block}</style>',
    ),
    code: '2280',
  },
  {
    name: 'letters in two groups',
    subject: 'Your workspace confirmation code',
    html: layout([
      '<h1>Confirm your address</h1>',
      'Your confirmation code is below. Enter it in your browser.',
      big('QXT-RMW'),
    ]),
    code: 'QXT-RMW',
  },
  {
    name: 'a device, an address and a time beside the code',
    subject: 'Please verify your device',
    text: `Hey ann2041!\n\nA sign-in attempt needs further verification.\n\nDevice: Chrome 131 on SM-G991B\nIP address: 203.0.113.77\nTime: 2026-03-03 14:22 UTC\nVerification code: 661902\n\nIf this was not you, call 1-800-555-0199.\n\n${US}`,
    code: '661902',
  },
  {
    name: 'a payment code with an order and an amount',
    subject: 'Approve order 770011',
    text: 'The one-time password for your payment of EUR 1200 with the card ending in 4417 is 305518. Never share it.',
    code: '305518',
  },
  {
    name: 'hard-wrapped text',
    subject: 'Password reset',
    text: `Someone asked to reset the password of your account. Your reset code is\n81734402 and lasts for 3600 seconds.\n\n-- \n${US}`,
    code: '81734402',
  },
  {
    name: 'Markdown text beside HTML',
    subject: 'Your login code',
    text: '# Hello!\n\nUse this code to log in:\n\n**H7K2-M9XD**\n\nOr [log in directly](https://shop.test/l/H7K2?s=99120).\n\nTrouble? [https://shop.test/help](https://shop.test/help)',
    html: layout([
      'Use this code to log in:',
      '<strong>H7K2-M9XD</strong>',
      'Or <a href="https://shop.test/l/H7K2?s=99120">log in directly</a>.',
    ]),
    code: 'H7K2-M9XD',
    links: { 'log in directly': 'https://shop.test/l/H7K2?s=99120', Trouble: 'https://shop.test/help' },
  },
  {
    name: 'a stale code in a hidden block',
    subject: 'Your code',
    html: layout(['Your code:', big('120934'), '<div style="display:none">Your code: 000000</div>']),
    code: '120934',
  },
  {
    name: 'a discount beside the code',
    subject: 'Welcome to Harbor',
    html: layout(['Your activation code is <b>4471</b>.', 'Take 10% off with the code <b>WELCOME10</b>.']),
    code: '4471',
  },
  {
    name: 'a token',
    subject: 'Invitation',
    text: `Paste this token into the app:\n\n    9f8c21ab77e04d0c\n\n${US}`,
    code: '9f8c21ab77e04d0c',
  },
  {
    name: 'German',
    subject: 'Ihre Anmeldung',
    text: `Guten Tag,\n\nIhr Bestätigungscode lautet: 583 920\n\nKundennummer: 40077123\n\n${DE}`,
    code: '583920',
  },
  {
    name: 'German, with the verb at the end',
    subject: 'Konto bestätigen',
    html: layout(['Bitte gib den folgenden Sicherheitscode in der App ein:', big('7720')], DE),
    code: '7720',
  },
  {
    name: 'French',
    subject: 'Connexion à votre compte',
    text: 'Bonjour,\n\nVotre code de vérification est le suivant\u00a0: 114\u202f872\n\nMaison Lune SAS, 18 rue des Lilas, 75011 Paris\nRCS Paris 512 884 301',
    code: '114872',
  },
  {
    name: 'Spanish',
    subject: 'Verifica tu cuenta',
    html: layout(['<b>902211</b> es tu código de acceso.'], 'Tienda Sol S.L., Calle Mayor 8, 28013 Madrid'),
    code: '902211',
  },
  {
    name: 'Italian',
    subject: 'Accesso',
    text: 'Il tuo codice di verifica è 66104.\n\nCodice cliente: 8812733\nBottega Srl, Via Roma 4, 20121 Milano, P.IVA 01234567890',
    code: '66104',
  },
  {
    name: 'Dutch',
    subject: 'Inloggen',
    html: layout(
      ['Gebruik deze verificatiecode om in te loggen:', big('318 004')],
      'Fiets B.V.\nKeizersgracht 120\n1015 CW Amsterdam\nKvK 34118822',
    ),
    code: '318004',
  },
  {
    name: 'Portuguese',
    subject: 'Redefinição de senha',
    text: 'Olá!\n\nUse o código 450981 para redefinir sua senha.\n\nLoja Azul, Avenida Paulista 1578, CEP 01310-200',
    code: '450981',
  },
  {
    name: 'Japanese',
    subject: '【さくら商店】認証コードのお知らせ',
    text: '以下の認証コードを入力してください。\n\n認証コード：４８２９１３\n\n登録はhttps://shop.test/r/a1からどうぞ。\n\n〒150-0002 東京都渋谷区渋谷2-21-1\nTEL 03-5555-0123',
    code: '482913',
    links: { 登録: 'https://shop.test/r/a1' },
  },
  {
    name: 'Finnish',
    subject: 'Kirjautuminen',
    text: 'Vahvistuskoodisi on 220761.\n\nKauppa Oy, Rantatie 3, 00100 Helsinki',
    code: '220761',
  },
  {
    name: 'a language with no known word',
    subject: 'Karibu',
    html: layout(['Nambari yako ya siri:', big('671155')], 'Duka'),
    code: '671155',
  },
  {
    name: 'an order confirmation',
    subject: 'Order #1042771 confirmed',
    html: layout([
      'Thank you for your order!',
      'Order number',
      big('1042771'),
      '<table><tr><td>SKU 88120</td><td>$1299</td></tr></table>',
    ]),
    code: null,
  },
  {
    name: 'a reset link',
    subject: 'Reset your password',
    text: `Follow this link to choose a new password:\n\nhttps://shop.test/reset/MTI/c4x9-77120a/\n\nYour user name is ann1984.\n\n${US}`,
    code: null,
    links: { 'new password': 'https://shop.test/reset/MTI/c4x9-77120a/' },
  },
  {
    name: 'a delivery address on lines of its own',
    subject: 'Your parcel is on its way',
    html: layout([
      'Show the QR code at the door.',
      'Ann Lee<br>4821 Elm Road<br>Bengaluru<br>560103',
      'Tracking number:',
      '<b>JD014600003</b>',
    ]),
    code: null,
  },
  {
    name: 'a newsletter',
    subject: 'The 2026 spring sale',
    html: layout([
      'Join 250000 readers.',
      'Use code <b>SPRING25</b> at checkout for 25% off.',
      '<a href="https://shop.test/no">Do not confirm</a>',
    ]),
    code: null,
    links: { confirm: null },
  },
  {
    name: 'a failed build',
    subject: 'Build 482913 failed',
    text: 'Commit 9F3A21C broke the build with exit code 1377.\nError code: E4012',
    code: null,
  },
  {
    name: 'a template that lost its code',
    subject: 'Your code',
    text: `Your verification code is undefined.\n\n${US}\n\n94103`,
    code: null,
  },
  {
    name: 'an empty place for the code',
    subject: 'Ihr Code',
    html: layout(['Ihr Code lautet:', big('')], DE),
    code: null,
  },
  {
    name: 'a code in a picture',
    subject: 'Your code',
    html: layout(['Your code is', '<img src="cid:code">'], '1600 Harbor Parkway'),
    code: null,
  },
  {
    name: 'a warning',
    subject: 'Your password was changed',
    text: 'We will never ask for your PIN. If you did not do this, call 08005550 at once.\n\nReference: 77120455',
    code: null,
  },
  { name: 'a balance', subject: 'Your statement', html: layout(['Your balance:', big('125000')]), code: null },
];
