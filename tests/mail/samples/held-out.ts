import type { Sample } from './sample.js';

// Model-written and model-labelled from the docs alone, after the design was fixed.

/** Nested tables with a hidden preheader, as hand-made templates have. */
const tables = (preheader: string, rows: string[], footer: string) => `<!doctype html>
<html><head><meta charset="utf-8"><title></title><style>
body{margin:0;font-family:Helvetica,Arial,sans-serif;font-size:15px}
.preheader{display:none!important;visibility:hidden;mso-hide:all;font-size:1px;max-height:0;overflow:hidden}
.cell{padding:8px 32px}.foot{font-size:12px;color:#888;text-align:center}
.big{font-size:30px;font-weight:700;letter-spacing:4px}
.button{background:#2457d6;color:#fff;padding:12px 20px;display:inline-block;text-decoration:none}
@media (max-width:600px){.card{width:100%!important}}
</style></head><body><span class="preheader">${preheader}</span>
<table role="presentation" width="100%" cellpadding="0" cellspacing="0"><tr><td align="center">
<table class="card" role="presentation" width="570" cellpadding="0" cellspacing="0">
${rows.map((row) => `<tr><td class="cell">${row}</td></tr>`).join('\n')}
</table></td></tr><tr><td class="foot">${footer}</td></tr></table></body></html>`;

/** As MJML compiles: cells of font size 0, and comments for Outlook. */
const mjml = (preheader: string, blocks: (string | [size: number, html: string])[]) => `<!doctype html>
<html xmlns="http://www.w3.org/1999/xhtml" xmlns:o="urn:schemas-microsoft-com:office:office"><head><title></title>
<!--[if mso]><xml><o:OfficeDocumentSettings><o:PixelsPerInch>96</o:PixelsPerInch></o:OfficeDocumentSettings></xml><![endif]-->
<style type="text/css">#outlook a{padding:0}p{display:block;margin:13px 0}
@media only screen and (min-width:480px){.mj-column-per-100{width:100%!important;max-width:100%}}</style></head>
<body style="word-spacing:normal;background-color:#f4f4f4;">
<div style="display:none;font-size:1px;color:#ffffff;line-height:1px;max-height:0px;max-width:0px;opacity:0;overflow:hidden;">${preheader}</div>
<!--[if mso | IE]><table align="center" width="600"><tr><td><![endif]-->
<div style="margin:0px auto;max-width:600px;"><table align="center" role="presentation" style="width:100%;"><tbody><tr>
<td style="direction:ltr;font-size:0px;padding:20px 0;text-align:center;">
<div class="mj-column-per-100 mj-outlook-group-fix" style="font-size:0px;text-align:left;display:inline-block;vertical-align:top;width:100%;">
<table role="presentation" width="100%"><tbody>${blocks
  .map((block) => (typeof block === 'string' ? ([14, block] as const) : block))
  .map(
    ([size, html]) => `<tr><td align="left" style="font-size:0px;padding:10px 25px;word-break:break-word;">
<div style="font-family:Ubuntu,Arial,sans-serif;font-size:${size}px;line-height:1.4;color:#222;">${html}</div></td></tr>`,
  )
  .join('\n')}</tbody></table></div></td></tr></tbody></table></div>
<!--[if mso | IE]></td></tr></table><![endif]--></body></html>`;

/** As React Email renders: one line, with a padded preview. */
const react = (preview: string, body: string) =>
  `<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Transitional//EN"><html dir="ltr"><head><meta name="x-apple-disable-message-reformatting"/><!--$--></head><body style="background-color:#fff"><div style="display:none;overflow:hidden;line-height:1px;opacity:0;max-height:0;max-width:0" data-skip-in-text="true">${preview}<div>${'\u00a0\u200c\u200b\u200d\u200e\u200f\ufeff'.repeat(40)}</div></div><table align="center" width="100%" role="presentation" style="max-width:37.5em"><tbody><tr style="width:100%"><td>${body}</td></tr></tbody></table><!--/$--></body></html>`;
const p = (html: string, size = 14) => `<p style="font-size:${size}px;line-height:24px;margin:16px 0">${html}</p>`;
const reactButton = (href: string, label: string) =>
  `<a href="${href}" style="line-height:100%;text-decoration:none;display:inline-block;mso-padding-alt:0px;background:#000;color:#fff;padding:12px 20px" target="_blank"><span><!--[if mso]><i style="mso-font-width:500%" hidden>&#8202;&#8202;</i><![endif]--></span><span style="max-width:100%;display:inline-block;line-height:120%">${label}</span><span><!--[if mso]><i hidden>&#8202;&#8203;</i><![endif]--></span></a>`;
const button = (href: string, label: string) => `<a class="button" href="${href}">${label}</a>`;

export const HELD_OUT_SET: Sample[] = [
  {
    name: 'en: a framework default in plain text',
    subject: '[fernhollow.test] Your sign-in code',
    text: `Greetings from fernhollow.test!

The code for signing in appears below. Type it into the browser tab that you left open.

QXT7KM

If this was not you, there is nothing that you need to do.

Thanks for being with fernhollow.test!
fernhollow.test
`,
    code: 'QXT7KM',
  },
  {
    name: 'en: an identity provider with a link and a code',
    subject: 'Finish signing up',
    html: `<h2>Finish signing up</h2><p>One click activates your account:</p>
<p><a href="https://auth.larkspur.test/v1/verify?token=9f27c1d04b6e48aa&amp;type=signup&amp;redirect_to=https://larkspur.test">Activate your account</a></p>
<p>Or, if you prefer, type in this code: 730418</p>`,
    code: '730418',
    links: {
      'Activate your account':
        'https://auth.larkspur.test/v1/verify?token=9f27c1d04b6e48aa&type=signup&redirect_to=https://larkspur.test',
      Unsubscribe: null,
    },
  },
  {
    name: 'en: the code opens the subject',
    subject: '058214 is your Pebblecart verification code',
    html: react(
      'Verify your address for Pebblecart',
      `<h1 style="font-size:28px">Verification code</h1>${p('When Pebblecart asks, give it these digits:')}${p('<b>058214</b>', 40)}${p('Keep them to yourself, for the safety of your account.')}${p('<b>Was this not you?</b><br/>The request came from <b>203.0.113.54, Leeds, GB</b> at <b>14 March 2026, 09:41 UTC</b>.')}${p('© <!-- -->2026<!-- --> Pebblecart', 12)}`,
    ),
    code: '058214',
  },
  {
    name: 'en: a new device, with details, as text and HTML',
    subject: 'Confirm this new device',
    text: `Hi Ann,

Somebody used your password on a device that we have not seen before. To let it in, enter the verification code there.

Device: Firefox 141 on Windows 11
Place: Portland, OR
Verification code: 61930472

Not you? Change your password (https://quillstack.test/settings/password) now.

Quillstack, Inc. | 4120 Alder Street, Suite 300 | Portland, OR 97205
`,
    html: tables(
      'A sign-in needs your approval',
      [
        'Hi Ann,',
        'Somebody used your password on a device that we have not seen before. To let it in, enter the verification code there.',
        'Device: Firefox 141 on Windows 11<br>Place: Portland, OR<br>Verification code: <strong>61930472</strong>',
        'Not you? <a href="https://quillstack.test/settings/password">Change your password</a> now.',
      ],
      'Quillstack, Inc. | 4120 Alder Street, Suite 300 | Portland, OR 97205',
    ),
    code: '61930472',
    links: { 'Change your password': 'https://quillstack.test/settings/password' },
  },
  {
    name: 'en: a bank confirms a payment',
    subject: 'Your one-time passcode',
    html: tables(
      'Never give this passcode to a caller',
      [
        'Dear Ms Okafor,',
        'To approve your payment of £1,249.00 to HALDEN CYCLES with the card ending in 4417, use the one-time passcode (OTP) <b>884026</b>. It lasts for 5 minutes.',
        'If you do not recognise this payment, ring us on 0345 496 0182, or +44 20 7946 0114 from abroad.',
      ],
      'Marlow &amp; Finch Bank plc. Registered in England No. 02294747. 18 Tanner Row, London EC2V 7HN. Financial Services Register number 119278.',
    ),
    code: '884026',
  },
  {
    name: 'en: letters in two groups',
    subject: 'Confirm your address on Huddlewick',
    html: mjml('Nearly there', [
      [28, 'Confirm your address'],
      'Here comes your confirmation code. Put it in the window where you began to set up your workspace.',
      [32, 'K4D-9WP'],
      'Did you not ask for this mail? Then you can simply delete it.',
      [
        11,
        '<a href="https://huddlewick.test/blog">Blog</a> | <a href="https://huddlewick.test/help">Help Center</a><br>©2026 Huddlewick LLC, 900 Harbor Way, Oakland, CA 94607',
      ],
    ]),
    code: 'K4D-9WP',
    links: { 'Help Center': 'https://huddlewick.test/help', Confirm: null },
  },
  {
    name: 'en: a box for each digit',
    subject: 'Log in to Tidewren',
    html: tables(
      '',
      [
        '<h1>Welcome back</h1>',
        'Enter these 4 digits in the Tidewren app to log in:',
        `<table><tr>${[...'5072'].map((digit) => `<td style="border:1px solid #ccc;width:44px;font-size:28px;text-align:center">${digit}</td>`).join('<td width="8"></td>')}</tr></table>`,
        'The code stops working after 15 minutes.',
      ],
      'Tidewren Pty Ltd, Level 6, 77 Wharf Road, Sydney NSW 2000',
    ),
    code: '5072',
  },
  {
    name: 'en: a password reset with the code in a sentence',
    subject: 'Password reset requested',
    text: `Hello ann_1987,

We were asked to reset the password of your Oxbow Games account (ID 20481153).

Use 392 615 as your reset code within the next 30 minutes.

Questions? Visit our support site: https://help.oxbow.test/hc/articles/360041877

The Oxbow team
`,
    code: '392615',
    links: { 'support site': 'https://help.oxbow.test/hc/articles/360041877' },
  },
  {
    name: 'en: a magic link with a code as the fallback',
    subject: 'Your link to Plumbline',
    text: `YOUR LINK TO PLUMBLINE

Open Plumbline https://app.plumbline.test/auth/email/ann/c81e728d9d4c

The link and the code are good for 10 minutes. On another device, use the login code instead:

v8n2qk4hzt

----------------------------------------

Plumbline https://plumbline.test
`,
    html: react(
      'Your link to Plumbline',
      `<h1 style="font-size:24px">Your link to Plumbline</h1>${reactButton('https://app.plumbline.test/auth/email/ann/c81e728d9d4c', 'Open Plumbline')}${p('The link and the code are good for 10 minutes. On another device, use the login code instead:')}<code style="font-family:monospace;font-weight:700;background:#dfe1e4;font-size:21px">v8n2qk4hzt</code><hr/><a href="https://plumbline.test">Plumbline</a>`,
    ),
    code: 'v8n2qk4hzt',
    links: { 'Open Plumbline': 'https://app.plumbline.test/auth/email/ann/c81e728d9d4c' },
  },
  {
    name: 'en: a guest looks up an order',
    subject: 'Access to order #1048-7731',
    html: tables(
      'Use this code to see your order',
      [
        'You asked to view order <b>#1048-7731</b>, placed on 3 February 2026.',
        'Your access code',
        '<div class="big">246 809</div>',
        'It can be used once and expires at 16:45.',
        button('https://birchandloom.test/orders/lookup', 'Find my order'),
      ],
      'Birch &amp; Loom<br>2250 Mill Creek Rd<br>Asheville, NC 28806<br>(828) 555-0147',
    ),
    code: '246809',
    links: { 'Find my order': 'https://birchandloom.test/orders/lookup' },
  },
  {
    name: 'en: a bare line from a user pool',
    subject: 'Account verification',
    html: 'Thanks for joining Cairnview. The code that verifies your new account is 917350.',
    code: '917350',
  },
  {
    name: 'en: a corporate second factor',
    subject: 'Action required: verify your identity in Norvane HR',
    text: `A login to Norvane HR has to be verified.

User name: ann.okafor@shop.test
Employee number: 700412
Browser: Chrome
Time: 2026-05-11 08:02:17 GMT+2

To prove that it is you, please enter the following where you are asked for it.

Security Token: 40377

If you did not try to log in, tell the service desk (ext. 4400).
`,
    code: '40377',
  },
  {
    name: 'de: a shop with an imprint',
    subject: 'Ihr Bestätigungscode für Kornblum',
    html: tables(
      'Nur noch ein Schritt',
      [
        'Guten Tag Frau Weidner,',
        'bitte geben Sie den folgenden Code ein, um die Änderung Ihrer E-Mail-Adresse abzuschließen:',
        '<span class="big">571904</span>',
        'Er ist 20 Minuten gültig. Ihre Kundennummer: 88213045',
      ],
      'Kornblum Versand GmbH · Lindenallee 14 · 20259 Hamburg<br>Tel. 040 5550 1230 · Amtsgericht Hamburg HRB 104522 · USt-IdNr. DE281734905<br><a href="https://kornblum.test/impressum">Impressum</a> · <a href="https://kornblum.test/datenschutz">Datenschutz</a>',
    ),
    code: '571904',
    links: { Impressum: 'https://kornblum.test/impressum', Abmelden: null },
  },
  {
    name: 'de: a TAN in plain text',
    subject: 'Anmeldung im Kundenportal',
    text: `Sehr geehrter Herr Aydin,

Ihr Einmalpasswort für die Anmeldung zum Vertrag 4410-228-17 lautet 83620175.

Bitte geben Sie es nicht an Dritte weiter.

Mit freundlichen Grüßen
Stadtwerke Eschental

Am Wehr 3
79312 Eschental
Telefon 07641 55501-0
`,
    code: '83620175',
  },
  {
    name: 'de: an identity provider with the code in brackets',
    subject: 'Konto einrichten',
    html: mjml('Konto einrichten', [
      [24, 'Hallo Jana Roth,'],
      'für dich wurde ein Konto bei Wolkenwerk angelegt. Über die Schaltfläche richtest du es fertig ein (Code 7HZP2R). Falls du nichts davon weißt, lösche diese Nachricht einfach.',
      '<a href="https://id.wolkenwerk.test/init?userID=291847561029&amp;code=7HZP2R">Einrichtung abschließen</a>',
    ]),
    code: '7HZP2R',
    links: { 'Einrichtung abschließen': 'https://id.wolkenwerk.test/init?userID=291847561029&code=7HZP2R' },
  },
  {
    name: 'es: a verification with a legal footer',
    subject: 'Verifica tu correo en Almendra',
    html: mjml('Ya casi está', [
      [22, '¡Hola, Lucía!'],
      'Introduce este código en la aplicación para terminar de crear tu cuenta:',
      [36, '<strong>4 0 8 1 5 3</strong>'],
      'Caduca en 10 minutos. ¿Tienes dudas? Llámanos al 910 555 284 o visita el <a href="https://almendra.test/ayuda">centro de ayuda</a>.',
      [11, 'Almendra Digital, S.L. · CIF B87654321 · Calle del Olmo 27, 28012 Madrid'],
    ]),
    code: '408153',
    links: { 'centro de ayuda': 'https://almendra.test/ayuda' },
  },
  {
    name: 'es: a key for a transfer',
    subject: 'Autoriza tu transferencia',
    text: `Estimado cliente:

Tu clave de un solo uso para autorizar la transferencia por $12,500.00 a la cuenta terminada en 9031 es: 665209

Folio de la operación: 30418872
Nunca te la pediremos por teléfono.

Caja Nopal, Av. Insurgentes Sur 1458, C.P. 03900, Ciudad de México
`,
    code: '665209',
  },
  {
    name: 'fr: a security code, as text and HTML',
    subject: 'Votre code de sécurité',
    text: `Bonjour Camille,

Pour vous connecter à votre espace Brisemer, saisissez le code à 6 chiffres ci-dessous\u00a0:

129 774

Il reste valable 15 minutes.

Brisemer SAS, 12 quai des Tilleuls, 44000 Nantes - RCS Nantes 812 345 678
`,
    html: tables(
      'Valable 15 minutes',
      [
        'Bonjour Camille,',
        'Pour vous connecter à votre espace Brisemer, saisissez le code à 6 chiffres ci-dessous&nbsp;:',
        '<p class="big">129&nbsp;774</p>',
        'Il reste valable 15 minutes. Ce n’était pas vous&nbsp;? <a href="https://brisemer.test/compte/securite">Sécurisez votre compte</a>.',
      ],
      'Brisemer SAS, 12 quai des Tilleuls, 44000 Nantes - RCS Nantes 812 345 678',
    ),
    code: '129774',
    links: { 'Sécurisez votre compte': 'https://brisemer.test/compte/securite' },
  },
  {
    name: 'fr: a signature',
    subject: 'Signature de votre contrat n° 2026-00418',
    text: `Madame, Monsieur,

Voici le code confidentiel qui vous permet de signer électroniquement votre contrat n° 2026-00418 : 7719

Notre service client vous répond au 01 99 00 42 17, du lundi au vendredi de 9h à 18h.

Assurances Valmont
TSA 70012
92894 Nanterre Cedex 9
`,
    code: '7719',
  },
  {
    name: 'it: an OTP with a company footer',
    subject: 'Codice OTP per accedere a Girasole',
    html: tables(
      'Completa l’accesso',
      [
        'Gentile Marco Bellandi,',
        'di seguito trovi il codice OTP che hai richiesto il 09/04/2026 alle 11:20.',
        '<table width="100%"><tr><td align="center" bgcolor="#f1f1f1"><font size="6"><b>30582946</b></font></td></tr></table>',
        'Codice cliente: 5512087',
        'Per assistenza chiama il numero verde 800 555 019 oppure <a href="https://girasole.test/contatti">contattaci</a>.',
      ],
      'Girasole Energia S.p.A. - Via dei Platani 8, 20139 Milano - P.IVA 09876540961',
    ),
    code: '30582946',
    links: { contattaci: 'https://girasole.test/contatti' },
  },
  {
    name: 'it: a short recovery mail',
    subject: 'Recupera il tuo account',
    text: `Ciao,

per tornare nel tuo account Trenovia inserisci questo codice di recupero:

204961

Se la richiesta non è tua, ignora pure il messaggio. Scade tra 60 minuti.
`,
    code: '204961',
  },
  {
    name: 'ja: plain text with rules and a signature',
    subject: '【こもれび書店】認証コードのお知らせ',
    text: `山田 花子 様

いつもこもれび書店をご利用くださり、ありがとうございます。
お手続き中の画面に、下記の認証コードをご入力ください。

━━━━━━━━━━━━━━━━
■認証コード：846201
■有効期限：2026年6月2日 18:30
━━━━━━━━━━━━━━━━

※このアドレスは送信専用です。

▼よくあるご質問
https://komorebi.test/faq

株式会社こもれび書店
〒150-0042 東京都渋谷区宇田川町3-18
TEL 03-5555-0142
`,
    code: '846201',
    links: { よくあるご質問: 'https://komorebi.test/faq' },
  },
  {
    name: 'ja: a one-time password in a sentence',
    subject: 'ログインの確認',
    html: react(
      'ログインを完了してください',
      `${p('つばめペイへのログインを受け付けました。')}${p('ワンタイムパスワードは「<b>390577</b>」です。10分以内にご入力ください。')}${p('お心当たりのない場合は、<a href="https://tsubame.test/support">サポート窓口</a>（0120-555-018）までご連絡ください。')}${p('© 2026 Tsubame Pay Inc.', 11)}`,
    ),
    code: '390577',
    links: { サポート窓口: 'https://tsubame.test/support' },
  },
  {
    name: 'nl: a login code',
    subject: 'Je inlogcode voor Fietsmaat',
    html: mjml('Met deze code log je in: 718340', [
      [24, 'Hoi Sanne,'],
      'Met de onderstaande code log je in bij Fietsmaat.',
      [30, '718340'],
      'Je hebt er 10 minuten de tijd voor. Lukt het niet? Onze <a href="https://fietsmaat.test/service">klantenservice</a> helpt je graag.',
      [11, 'Fietsmaat B.V. | Havenkade 112 | 3511 LX Utrecht | KvK 30124578'],
    ]),
    code: '718340',
    links: { klantenservice: 'https://fietsmaat.test/service' },
  },
  {
    name: 'nl: a secured message',
    subject: 'Verificatie voor uw beveiligde bericht',
    text: `Geachte heer De Wit,

U wilt een beveiligd bericht van Kliniek Duinzicht openen (kenmerk 2026/44871).
Uw eenmalige toegangscode is 55 18 92.

Met vriendelijke groet,
Kliniek Duinzicht
Postbus 9044, 2300 PA Leiden
071 555 01 66
`,
    code: '551892',
  },
  {
    name: 'pt: a Brazilian marketplace',
    subject: 'Seu código de acesso chegou',
    html: tables(
      'Não compartilhe com ninguém',
      [
        '<h2>Olá, Thiago!</h2>',
        'Para confirmar que é você mesmo, digite no app o código abaixo:',
        '<h1 style="letter-spacing:8px">902736</h1>',
        'Ele vale por 30 minutos. Não foi você? <a href="https://jabuti.test/senha">Troque sua senha</a>.',
      ],
      'Jabuti Comércio Ltda. CNPJ 12.345.678/0001-90<br>Av. das Acácias, 1842 - São Paulo/SP - CEP 04571-010<br>SAC 0800 555 0199',
    ),
    code: '902736',
    links: { 'Troque sua senha': 'https://jabuti.test/senha' },
  },
  {
    name: 'pt: a Portuguese portal',
    subject: 'Validação do endereço de e-mail',
    text: `Caro(a) utilizador(a),

O código de validação associado ao seu pedido de registo é o seguinte: B7K29X

Dispõe de 24 horas para o introduzir no portal.

Com os melhores cumprimentos,
Águas do Alvor
Rua da Fonte, 45, 1200-192 Lisboa
`,
    code: 'B7K29X',
  },
  {
    name: 'en: a stub text part, and an offer below the code',
    subject: 'Verify your email to start cooking',
    text: `This message is best seen in a mail program that shows HTML.

Saffron Crate, 1180 Kettle Ave, Chicago, IL 60607
`,
    html: mjml('One quick step before your first box', [
      [26, 'Let’s check that it’s you'],
      'Type this code on the sign-up page:',
      [34, '<b>173055</b>'],
      'Hungry already? Take 20% off your first box with promo code <b>FRESH20</b>.',
      [
        11,
        'Saffron Crate, 1180 Kettle Ave, Chicago, IL 60607<br><a href="https://click.saffroncrate.test/u/88213">Unsubscribe</a> · <a href="https://click.saffroncrate.test/p/88213">Privacy policy</a>',
      ],
    ]),
    code: '173055',
    links: { Unsubscribe: 'https://click.saffroncrate.test/u/88213', Subscribe: null },
  },
  {
    name: 'none, en: a reset by link, as text and HTML',
    subject: 'Reset your password',
    text: `[Ledgerly](https://ledgerly.test)

# Hello!

Somebody asked for a new password for your account.

Choose a new password: https://ledgerly.test/reset/5d41402abc4b2a76?email=ann%40shop.test

The link runs out in 60 minutes.

If the button gives you trouble, paste this address into your browser: [https://ledgerly.test/reset/5d41402abc4b2a76?email=ann%40shop.test](https://ledgerly.test/reset/5d41402abc4b2a76?email=ann%40shop.test)

© 2026 Ledgerly
`,
    html: tables(
      '',
      [
        '<a href="https://ledgerly.test">Ledgerly</a>',
        '<h1>Hello!</h1><p>Somebody asked for a new password for your account.</p>',
        button('https://ledgerly.test/reset/5d41402abc4b2a76?email=ann%40shop.test', 'Choose a new password'),
        'The link runs out in 60 minutes.',
        'If the button gives you trouble, paste this address into your browser: <a href="https://ledgerly.test/reset/5d41402abc4b2a76?email=ann%40shop.test">https://ledgerly.test/reset/5d41402abc4b2a76?email=ann%40shop.test</a>',
      ],
      '© 2026 Ledgerly',
    ),
    code: null,
    links: { 'Choose a new password': 'https://ledgerly.test/reset/5d41402abc4b2a76?email=ann%40shop.test' },
  },
  {
    name: 'none, en: an order confirmation',
    subject: 'Order 583920 is confirmed',
    html: tables(
      'Thanks for your order',
      [
        '<h1>Thank you, Ann</h1>',
        'Order number<div class="big">583920</div>',
        '<table><tr><th>Item</th><th>Product code</th><th>Price</th></tr><tr><td>Linen apron</td><td>LA4410</td><td>$38.00</td></tr></table>',
        'Ships to<br>Ann Okafor<br>7714 Juniper Lane<br>Boise, ID 83704',
        button('https://birchandloom.test/orders/583920', 'View your order'),
      ],
      'Birch &amp; Loom, 2250 Mill Creek Rd, Asheville, NC 28806',
    ),
    code: null,
    links: { 'View your order': 'https://birchandloom.test/orders/583920', 'Cancel order': null },
  },
  {
    name: 'none, en: two-step verification is on',
    subject: 'Two-step verification was turned on',
    text: `Hi Ann,

From now on we will ask for a code from your authenticator app whenever you sign in.

When: March 9, 2026 at 4:12 PM
Device: Pixel 9
Phone number ending in 0147

Keep your recovery codes somewhere safe. See your recovery codes:
https://quillstack.test/settings/recovery

Quillstack, Inc.
4120 Alder Street
Portland, OR 97205
`,
    code: null,
    links: { 'recovery codes': 'https://quillstack.test/settings/recovery' },
  },
  {
    name: 'none, en: a sale',
    subject: 'Your code for the spring sale is inside',
    html: mjml('25% off until Sunday', [
      [30, 'Spring has sprung'],
      'Save 25% on everything for the garden. Just enter this code at checkout:',
      [32, 'BLOOM25'],
      '<a href="https://click.thornfield.test/c/1?u=7741"><img src="https://thornfield.test/shop.png" alt="Shop now"></a>',
      [
        11,
        'Thornfield Nurseries, PO Box 4471, Salem, OR 97302. <a href="https://click.thornfield.test/c/2?u=7741">Unsubscribe</a>',
      ],
    ]),
    code: null,
    links: {
      'Shop now': 'https://click.thornfield.test/c/1?u=7741',
      Unsubscribe: 'https://click.thornfield.test/c/2?u=7741',
    },
  },
  {
    name: 'none, en: a failed build',
    subject: '[harbor/api] Pipeline #48213 failed on main',
    text: `Pipeline #48213 has failed.

Commit: 7c4e91b "Tidy the login code"
Job: unit-tests (exit code 137)
Duration: 412 seconds

View the pipeline: https://forge.test/harbor/api/pipelines/48213
`,
    code: null,
    links: { 'View the pipeline': 'https://forge.test/harbor/api/pipelines/48213' },
  },
  {
    name: 'none, en: an invitation',
    subject: 'Priya invited you to Studio 2049',
    html: react(
      'Join Priya on Plumbline',
      `<h1 style="font-size:24px">Join <strong>Studio 2049</strong> on Plumbline</h1>${p('Priya Nair would like you on the team.')}${reactButton('https://app.plumbline.test/invite/X7K2M9QA', 'Accept invitation')}${p('The invitation was sent from 198.51.100.23 and lapses after 7 days.', 12)}`,
    ),
    code: null,
    links: { Accept: 'https://app.plumbline.test/invite/X7K2M9QA', Decline: null },
  },
  {
    name: 'none, de: a parcel is on its way',
    subject: 'Ihre Bestellung 30477182 ist unterwegs',
    html: tables(
      'Zustellung am Donnerstag',
      [
        'Guten Tag Frau Weidner,',
        'Ihr Paket hat unser Lager verlassen. Die Sendungsnummer lautet:',
        '<b>00340434161094</b>',
        'Zum Verfolgen benötigen Sie Ihre Postleitzahl 50674.',
        button('https://paket.test/verfolgen?nr=00340434161094', 'Sendung verfolgen'),
      ],
      'Kornblum Versand GmbH · Lindenallee 14 · 20259 Hamburg',
    ),
    code: null,
    links: { 'Sendung verfolgen': 'https://paket.test/verfolgen?nr=00340434161094' },
  },
  {
    name: 'none, es: a password was changed',
    subject: 'Has cambiado tu contraseña',
    text: `Hola, Lucía:

La contraseña de tu cuenta se cambió el 12/01/2026 a las 19:05. Si no fuiste tú, llámanos al 910 555 284.

Recuerda que jamás te pediremos un código de verificación por teléfono.

Almendra Digital, S.L.
Calle del Olmo 27
Código postal 28012, Madrid
`,
    code: null,
  },
  {
    name: 'none, fr: an invoice',
    subject: 'Votre facture de février est disponible',
    html: tables(
      'Montant : 42,90 €',
      [
        'Bonjour Camille,',
        'Votre facture n° 20260214 de 42,90&nbsp;€ sera prélevée le 5 mars 2026.',
        'Code client&nbsp;: <b>6604127</b>',
        button('https://brisemer.test/factures/20260214', 'Télécharger ma facture'),
      ],
      'Brisemer SAS, 12 quai des Tilleuls, 44000 Nantes - Code APE 6190Z',
    ),
    code: null,
    links: { 'Télécharger ma facture': 'https://brisemer.test/factures/20260214' },
  },
  {
    name: 'none, it: a booking',
    subject: 'Conferma del tuo viaggio',
    text: `Gentile Marco,

il tuo viaggio è confermato.

Codice prenotazione: R8TM4Q
Treno 9618, Bologna - Torino, 18 maggio 2026, ore 07:45
Carrozza 6, posto 12A
Totale: 54,90 euro

Buon viaggio con Trenovia!
`,
    code: null,
  },
  {
    name: 'none, ja: a registration by link',
    subject: '【こもれび書店】仮登録を受け付けました',
    text: `山田 花子 様

仮登録を受け付けました。24時間以内に下記のページで本登録をお済ませください。

▼本登録はこちら
https://komorebi.test/signup/confirm?key=a91f03c7

会員番号：10482277

株式会社こもれび書店
〒150-0042 東京都渋谷区宇田川町3-18
`,
    code: null,
    links: { 本登録はこちら: 'https://komorebi.test/signup/confirm?key=a91f03c7' },
  },
  {
    name: 'none, pt: a support ticket',
    subject: 'Recebemos sua solicitação [#774120]',
    text: `Olá, Thiago!

Sua mensagem sobre "Não recebo o código de verificação" chegou à nossa equipe.

Protocolo: 774120

Respondemos em até 2 dias úteis.

Jabuti Comércio Ltda. - Av. das Acácias, 1842 - CEP 04571-010
`,
    code: null,
  },
];
