// Model-written and model-labelled from the docs alone, after the design was fixed.
import type { Sample } from './sample.js';

const layout = (preheader: string, body: string, footer: string) =>
  `<!doctype html><html><head><meta charset="utf-8"><style>.pre{display:none;max-height:0;overflow:hidden}
  .foot{font-size:12px;color:#888} .big{font-size:30px;font-weight:700;letter-spacing:5px}
  @media(max-width:600px){.card{width:100%!important}}</style></head><body>
  <div class="pre">${preheader}&nbsp;&zwnj;&nbsp;&zwnj;</div>
  <table role="presentation" width="100%"><tr><td align="center"><table class="card" role="presentation" width="600">
  <tr><td style="padding:24px">${body}</td></tr><tr><td class="foot">${footer}</td></tr>
  </table></td></tr></table></body></html>`;

const button = (label: string, url: string) =>
  `<table role="presentation"><tr><td bgcolor="#2456d6"><a href="${url}" style="display:inline-block;padding:12px 20px;color:#fff">${label}</a></td></tr></table>`;

export const SECOND_HELD_OUT_SET: Sample[] = [
  {
    name: 'en: user pool one-liner',
    subject: 'Your Fernloop account',
    html: 'The confirmation code for your new Fernloop account is 073416.',
    code: '073416',
  },
  {
    name: 'en: identity provider, link with a code as fallback',
    subject: 'Finish signing in to Quarrywell',
    html: layout(
      'A sign-in is waiting for your approval',
      `<p>Hi Ann,</p><p>Press the button within 5 minutes to finish signing in.</p>${button('Sign in', 'https://id.quarrywell.test/email/verify?t=Zk81xPq&amp;s=4410')}<p>On another device? Type this code there instead: <b>640287</b></p>`,
      'Sent by Quarrywell, Inc., 1180 Alder Street, Suite 400, Portland, OR 97205 · <a href="https://id.quarrywell.test/report">Report suspicious activity</a>',
    ),
    code: '640287',
    links: {
      'Sign in': 'https://id.quarrywell.test/email/verify?t=Zk81xPq&s=4410',
      Report: 'https://id.quarrywell.test/report',
      Unsubscribe: null,
    },
  },
  {
    name: 'en: code first in the subject, device details',
    subject: '918352 is your Pebblecast login code',
    text: 'Log in to Pebblecast\n\n918352\n\nGood for 10 minutes. Keep it to yourself.\n\nRequested from 203.0.113.48 (Chrome 131, macOS) on 14 March 2026 at 09:41 UTC.\n\n© 2026 Pebblecast',
    html: layout(
      'Your login code is inside',
      '<h1>Log in to Pebblecast</h1><p class="big">918352</p><p>Good for 10 minutes. Keep it to yourself.</p><p>Requested from <b>203.0.113.48</b> (Chrome 131, macOS) on <b>14 March 2026 at 09:41 UTC</b>.</p>',
      '© 2026 Pebblecast',
    ),
    code: '918352',
  },
  {
    name: 'en: workspace code of letters and digits with a dash',
    subject: 'Confirm your address for Huddlenest',
    html: layout(
      'One more step',
      '<h1>Nearly there</h1><p>Go back to the tab where you began setting up and enter the confirmation code below.</p><div style="background:#f4f4f4;padding:30px;font-size:32px;text-align:center">K7Q-4TD</div><p>Not you? Then nothing needs doing.</p>',
      '<a href="https://huddlenest.test/blog">Blog</a> | <a href="https://huddlenest.test/help">Help Center</a><br>Huddlenest Ltd, 62 Harbour Row, Bristol BS1 5TY',
    ),
    code: 'K7Q-4TD',
    links: { Help: 'https://huddlenest.test/help' },
  },
  {
    name: 'en: framework markdown mail',
    subject: 'Two-factor authentication',
    text: '[Ledgerowl](https://ledgerowl.test)\n\n# Hello!\n\nHere is your two-factor code: **552093**\n\nIt stops working after 15 minutes. If this was not you, [change your password](https://ledgerowl.test/password/reset).\n\nRegards,\nLedgerowl\n\n© 2026 Ledgerowl. All rights reserved.',
    code: '552093',
    links: { 'change your password': 'https://ledgerowl.test/password/reset' },
  },
  {
    name: 'en: bank passcode for a card payment',
    subject: 'Approve your online purchase',
    text: 'Dear Ms Lee,\n\nUse 30571846 as the one-time passcode for your payment of GBP 1249.00 to TALLOW CYCLES with the card ending 4417.\n\nOur staff will never ask for it. If you do not recognise this payment, ring 0345 555 0182.\n\nMarlbank plc. Registered in England no. 04412907. Financial Services Register number 204518.',
    code: '30571846',
  },
  {
    name: 'en: one digit to a cell',
    subject: 'Verify your email',
    html: layout(
      'Get riding in under a minute',
      `<h2>Welcome to Zipwren</h2><p>Enter these 4 digits in the app to verify your email:</p><table cellspacing="8"><tr>${[...'8206'].map((digit) => `<td style="border:1px solid #ccc;width:48px;font-size:28px;text-align:center">${digit}</td>`).join('')}</tr></table><p>They expire in 30 minutes.</p>`,
      'Zipwren Mobility, 2150 Foundry Ave, Austin, TX 78702 · <a href="https://zipwren.test/privacy">Privacy</a>',
    ),
    code: '8206',
    links: { Privacy: 'https://zipwren.test/privacy' },
  },
  {
    name: 'en: code host, new device, wrapped text',
    subject: '[Forgeling] New device needs verifying',
    text: 'Hey ann1987,\n\nWe have not seen this browser before, so we paused the sign-in. To go on,\nenter the code on that device.\n\nDevice: Firefox on Windows 11\nVerification code: 204775\n\nIf it was someone else, pick a new password at\nhttps://forgeling.test/settings/security\n\nThanks,\nThe Forgeling team',
    code: '204775',
  },
  {
    name: 'en: game store guard code',
    subject: 'Your Emberdeck account: login from a new computer',
    html: layout(
      '',
      '<h2>ann_plays,</h2><p>You will need this Emberdeck Shield code to get into your account:</p><table width="100%"><tr><td align="center">Request made from<br>Canada</td></tr><tr><td align="center" style="font-size:46px;font-weight:bold">R8XWM</td></tr></table><p>If you are not logging in right now, <a href="https://help.emberdeck.test/lock?u=771204">lock your account</a>.</p>',
      'Emberdeck Corp., PO Box 1742, Tacoma, WA 98401',
    ),
    code: 'R8XWM',
    links: { 'lock your account': 'https://help.emberdeck.test/lock?u=771204' },
  },
  {
    name: 'en: guest order lookup with a stub text part',
    subject: 'Access your order #7741203',
    text: 'This message is best viewed as HTML.\n\nOakhollow Goods, 48 Mill Lane, Burlington, VT 05401',
    html: layout(
      'Order #7741203',
      `<p>You asked to see order #7741203. So that we know it is you, please enter this access code:</p><p class="big">391 604</p>${button('View order', 'https://oakhollow.test/orders/7741203')}`,
      'Oakhollow Goods, 48 Mill Lane, Burlington, VT 05401 · (802) 555-0147',
    ),
    code: '391604',
    links: { 'View order': 'https://oakhollow.test/orders/7741203' },
  },
  {
    name: 'de: password reset with a legal footer',
    subject: 'Passwort zurücksetzen',
    html: layout(
      'Ihr Sicherheitscode ist 15 Minuten gültig',
      '<p>Guten Tag Frau Lee,</p><p>für Ihr Kundenkonto (Kundennummer 5502918) wurde ein neues Passwort angefordert. Bitte geben Sie dazu folgenden Sicherheitscode ein:</p><p class="big">746120</p>',
      'Lindwerk GmbH · Uferstraße 18 · 50667 Köln · Tel. 0221 555 0190<br>Amtsgericht Köln HRB 88213 · USt-IdNr. DE291847365<br><a href="https://lindwerk.test/impressum">Impressum</a> · <a href="https://lindwerk.test/datenschutz">Datenschutz</a>',
    ),
    code: '746120',
    links: { Impressum: 'https://lindwerk.test/impressum', Abmelden: null },
  },
  {
    name: 'de: TAN in plain text',
    subject: 'Ihre Anmeldung im Kundenportal',
    text: 'Sehr geehrte Frau Lee,\n\nIhre TAN für die Anmeldung am 03.02.2026 um 14:12 Uhr lautet 583901.\nSie kann nur einmal verwendet werden.\n\nFreundliche Grüße\nAuental Versicherung AG\nPostfach 10 22 40\n70018 Stuttgart',
    code: '583901',
  },
  {
    name: 'de: informal app, code inside a sentence',
    subject: 'Willkommen bei Radfink',
    text: 'Hallo Ann,\n\nschön, dass du dabei bist! Gib 4719 in der App ein, um deine E-Mail-Adresse zu bestätigen. Der Code läuft in einer Stunde ab.\n\nDein Radfink-Team',
    html: '<p>Hallo Ann,</p><p>schön, dass du dabei bist! Gib <strong>4719</strong> in der App ein, um deine E-Mail-Adresse zu bestätigen. Der Code läuft in einer Stunde ab.</p><p>Dein Radfink-Team</p>',
    code: '4719',
  },
  {
    name: 'es: verification in a table layout',
    subject: 'Verifica tu correo en Naranjal',
    html: layout(
      'Solo falta un paso',
      '<p>Hola, Ana:</p><p>Para terminar el registro, escribe este código de verificación:</p><table><tr><td class="big">265948</td></tr></table><p>Caduca en 10 minutos. ¿Dudas? Visita el <a href="https://naranjal.test/ayuda">centro de ayuda</a>.</p>',
      'Naranjal S.L., Calle del Olmo 27, 28012 Madrid · CIF B87654321 · 900 555 123',
    ),
    code: '265948',
    links: { ayuda: 'https://naranjal.test/ayuda' },
  },
  {
    name: 'es: bank key for a transfer',
    subject: 'Autoriza tu transferencia',
    text: 'Estimada Ana:\n\nTu clave temporal para autorizar la transferencia de $3,500.00 a la cuenta con terminación 8821 es: 907314\n\nFolio de operación: 66120458\nVigencia: 3 minutos\n\nBanco Cenzontle, Av. del Lago 410, C.P. 06600, Ciudad de México',
    code: '907314',
  },
  {
    name: 'es: sign-in pair',
    subject: 'Inicia sesión en Peliteca',
    text: 'Usa el código 5830 para entrar en Peliteca desde tu televisor. Vence en 15 minutos.\n\nGestionar dispositivos ( https://peliteca.test/cuenta/dispositivos )',
    html: '<p>Usa el código <b>5830</b> para entrar en Peliteca desde tu televisor. Vence en 15 minutos.</p><p><a href="https://peliteca.test/cuenta/dispositivos">Gestionar dispositivos</a></p>',
    code: '5830',
    links: { 'Gestionar dispositivos': 'https://peliteca.test/cuenta/dispositivos' },
  },
  {
    name: 'fr: narrow spaces and a legal footer',
    subject: 'Votre connexion à Clairvoie',
    html: layout(
      'Valable 10 minutes',
      '<p>Bonjour Anne,</p><p>Voici votre code à usage unique&nbsp;: <strong>613&#8239;072</strong></p><p>Ce n’était pas vous&nbsp;? <a href="https://clairvoie.test/securite">Sécurisez votre compte</a>.</p>',
      'Clairvoie SAS au capital de 150 000 € · RCS Lyon 812 345 678 · 9 quai des Saules, 69002 Lyon',
    ),
    code: '613072',
    links: { 'Sécurisez votre compte': 'https://clairvoie.test/securite' },
  },
  {
    name: 'fr: electronic signature',
    subject: 'Signature du contrat n° 2026-04418',
    text: 'Bonjour,\n\nPour signer le contrat n° 2026-04418, saisissez le code confidentiel ci-dessous sur la page de signature.\n\n    849265\n\nIl expire le 12/05/2026 à 16h30.\n\nService client : 01 99 00 42 17\nParaphine, TSA 40012, 75811 Paris Cedex 17',
    code: '849265',
  },
  {
    name: 'it: OTP in plain text',
    subject: 'Codice OTP per l’accesso',
    text: 'Gentile Anna Lee,\n\nil codice OTP da inserire per accedere all’area riservata è 17094632 e resta valido per 5 minuti.\n\nCodice cliente: 4480217\nNumero verde 800 555 019\nLucerna Energia S.p.A., Via dei Tigli 14, 20124 Milano, P.IVA 09876540961',
    code: '17094632',
  },
  {
    name: 'it: code and button',
    subject: 'Conferma il tuo indirizzo email',
    html: layout(
      'Benvenuta su Dispensina',
      `<p>Ciao Anna, ecco il tuo codice di conferma:</p><h2 style="letter-spacing:4px">720581</h2><p>Oppure fai tutto con un clic:</p>${button('Conferma email', 'https://dispensina.test/conferma?c=720581&amp;u=93')}`,
      'Dispensina S.r.l. · Corso Alfieri 88, 10121 Torino',
    ),
    code: '720581',
    links: { Conferma: 'https://dispensina.test/conferma?c=720581&u=93' },
  },
  {
    name: 'ja: ruled plain text',
    subject: '【こもれび市場】認証コードのご案内',
    text: 'リー 様\n\nこもれび市場をご利用いただきありがとうございます。\n以下の認証コードを画面に入力してください。\n\n━━━━━━━━━━━━\n■認証コード：438016\n■有効期限：2026年4月8日 18:30\n━━━━━━━━━━━━\n\n株式会社こもれび市場\n〒150-0041 東京都渋谷区神南9-8-7\nTEL 03-5555-0164',
    code: '438016',
  },
  {
    name: 'ja: one-time password in brackets',
    subject: 'ワンタイムパスワードのお知らせ',
    html: layout(
      'ログイン手続きを完了してください',
      '<p>会員番号 20931177 のお客様</p><p>今回のワンタイムパスワードは「<b>692745</b>」です。発行から10分以内にご入力ください。</p><p>お心当たりがない場合は<a href="https://tsubamenet.test/contact">お問い合わせ窓口</a>までご連絡ください。</p>',
      'つばめネット株式会社 0120-555-018',
    ),
    code: '692745',
    links: { お問い合わせ窓口: 'https://tsubamenet.test/contact' },
  },
  {
    name: 'nl: login code above a postcode',
    subject: 'Je inlogcode voor Fietsvlot',
    html: layout(
      'Log in zonder wachtwoord',
      '<p>Hoi Ann,</p><p>Met deze code log je in:</p><p class="big">157839</p><p>Je kunt hem 20 minuten gebruiken.</p>',
      'Fietsvlot B.V. · Wilgenkade 112 · 1018 VN Amsterdam · KvK 63920418 · <a href="https://fietsvlot.test/service">Klantenservice</a>',
    ),
    code: '157839',
    links: { Klantenservice: 'https://fietsvlot.test/service' },
  },
  {
    name: 'nl: patient portal',
    subject: 'Verificatie voor MijnDuinzorg',
    text: 'Geachte mevrouw Lee,\n\nUw verificatiecode voor MijnDuinzorg is 80462.\n\nLukt het inloggen niet? Bel ons op werkdagen via 088 555 01 23.\n\nDuinzorg, Postbus 9015, 2300 PA Leiden',
    code: '80462',
  },
  {
    name: 'pt: Brazilian shop',
    subject: 'Seu código de acesso chegou',
    html: layout(
      'Use 326870 para entrar na sua conta',
      '<p>Olá, Ana!</p><p>Digite os números abaixo na tela de login:</p><div class="big">326870</div><p>Não pediu? <a href="https://sabiazul.test/atendimento">Fale com a gente</a>.</p>',
      'Sabiazul Comércio Ltda. · CNPJ 12.345.678/0001-90 · Rua das Acácias, 1500, São Paulo, SP · CEP 04538-132',
    ),
    code: '326870',
    links: { 'Fale com a gente': 'https://sabiazul.test/atendimento' },
  },
  {
    name: 'pt: Portuguese recovery with letters',
    subject: 'Recuperação de palavra-passe',
    text: 'Cara Ana,\n\nPara definir uma nova palavra-passe, introduza o seguinte código de segurança: 7HD2K9\n\nTem 30 minutos para o fazer.\n\nGaivotel, S.A.\nRua do Farol 45, 1200-109 Lisboa\nApoio: 210 555 014',
    code: '7HD2K9',
  },
  {
    name: 'en: directory service with a tenant footer',
    subject: 'Brightmoor account email verification code',
    html: '<table width="100%"><tr><td style="background:#0a62b0;color:#fff;font-size:28px">Check your email address</td></tr><tr><td style="font-size:10pt"><span>We are making sure that ann42@shop.test belongs to you.</span><br><br><span style="font-weight:bold">Code: 009381</span><br><br>Sincerely,<br><i>Brightmoor</i></td></tr><tr><td style="font-size:8pt">Nobody reads replies to this address.<br>Correlation ID: 5f2c81d0-7a34-4b19-9e60-c41d8830ab27</td></tr></table>',
    code: '009381',
  },
  {
    name: 'en: temporary login code made of words',
    subject: 'Your temporary Inkmeadow login code',
    text: 'Log in to Inkmeadow: https://inkmeadow.test/magic?k=u7Tq20\n\nOr paste this temporary login code:\n\nmoss-tidal-crane-verb\n\nYou can ignore this mail if you did not try to log in.',
    html: '<h1>Log in</h1><p><a href="https://inkmeadow.test/magic?k=u7Tq20">Log in with this magic link</a></p><p>Or paste this temporary login code:</p><pre style="padding:16px;background:#f4f4f4">moss-tidal-crane-verb</pre><p>You can ignore this mail if you did not try to log in.</p>',
    code: 'moss-tidal-crane-verb',
    links: { 'magic link': 'https://inkmeadow.test/magic?k=u7Tq20' },
  },
  {
    name: 'none, en: framework confirmation link',
    subject: 'Confirm your account',
    html: '<p>Welcome, ann2041@shop.test!</p><p>One click activates your account:</p><p><a href="https://tidepost.test/users/confirmation?confirmation_token=x9Bq482113Lm">Confirm my account</a></p>',
    code: null,
    links: { Confirm: 'https://tidepost.test/users/confirmation?confirmation_token=x9Bq482113Lm' },
  },
  {
    name: 'none, en: framework password reset in plain text',
    subject: 'Password reset on wrenbooks.test',
    text: 'Somebody asked to reset the password of your account at wrenbooks.test.\n\nChoose a new one here:\n\nhttps://wrenbooks.test/reset/MTQ/c4k2pz-81f0a7/\n\nAs a reminder, you log in as: ann1990\n\nThe wrenbooks.test team',
    code: null,
  },
  {
    name: 'none, en: two-step verification was turned on',
    subject: 'Two-step verification is on',
    html: layout(
      'A security setting changed',
      `<p>From now on we will ask for a verification code when you sign in on a new device. Codes go to your phone ending in <b>0193</b>.</p>${button('Review settings', 'https://quarrywell.test/security')}<p>Case reference: 58820417</p>`,
      'Quarrywell, Inc.<br>1180 Alder Street<br>Portland, OR 97205',
    ),
    code: null,
    links: { 'Review settings': 'https://quarrywell.test/security', Verify: null },
  },
  {
    name: 'none, en: welcome offer',
    subject: 'Here is 15% off your first order',
    html: layout(
      'Your code is inside',
      `<h1>Glad you are here</h1><p>Enter this code at checkout and save 15%:</p><p class="big">HELLO15</p>${button('Shop now', 'https://click.oakhollow.test/c/a81')}`,
      'Oakhollow Goods, 48 Mill Lane, Burlington, VT 05401 · <a href="https://click.oakhollow.test/u/a81">Unsubscribe</a>',
    ),
    code: null,
    links: {
      'Shop now': 'https://click.oakhollow.test/c/a81',
      Unsubscribe: 'https://click.oakhollow.test/u/a81',
      Subscribe: null,
    },
  },
  {
    name: 'none, en: flight booking',
    subject: 'You are booked to Denver',
    html: layout(
      'Flight LK 2284 on June 9',
      `<h1>See you on board, Ann</h1><p>Confirmation code</p><p class="big">QX7P2L</p><table><tr><td>Flight</td><td>LK 2284</td></tr><tr><td>Departs</td><td>June 9, 2026, 7:45 AM</td></tr><tr><td>Total paid</td><td>$318.40</td></tr></table>${button('Manage trip', 'https://larkair.test/trips/QX7P2L')}`,
      'Lark Air, 700 Runway Road, Boise, ID 83705',
    ),
    code: null,
    links: { 'Manage trip': 'https://larkair.test/trips/QX7P2L' },
  },
  {
    name: 'none, de: order confirmation',
    subject: 'Bestellbestätigung 30418827',
    html: layout(
      'Danke für Ihren Einkauf',
      `<p>Ihre Bestellnummer</p><h2>30418827</h2><table><tr><td>Art.-Nr. 771540</td><td>Gusseisenpfanne</td><td>59,90 €</td></tr></table><p>Lieferung an:<br>Ann Lee<br>Birkenweg 4<br>04109 Leipzig</p>${button('Bestellung ansehen', 'https://lindwerk.test/b/30418827')}`,
      'Lindwerk GmbH · Uferstraße 18 · 50667 Köln',
    ),
    code: null,
    links: { 'Bestellung ansehen': 'https://lindwerk.test/b/30418827' },
  },
  {
    name: 'none, es: new sign-in notice',
    subject: 'Nuevo inicio de sesión en tu cuenta',
    text: 'Hola, Ana:\n\nAlguien ha entrado en tu cuenta el 21/03/2026 a las 22:04 desde Valencia (IP 198.51.100.23).\n\nRecuerda que nunca te pediremos tu código de verificación. Si no has sido tú, llama al 900 555 123.\n\nNaranjal S.L., Calle del Olmo 27, código postal 28012, Madrid',
    code: null,
  },
  {
    name: 'none, fr: invoice',
    subject: 'Votre facture de mars est disponible',
    html: layout(
      '42,90 € prélevés le 5 avril',
      `<p>Bonjour Anne,</p><p>Votre facture n° 90417732 s’élève à 42,90&nbsp;€.</p><p>Code client&nbsp;: <b>618204</b></p>${button('Télécharger ma facture', 'https://clairvoie.test/factures/90417732.pdf')}`,
      'Clairvoie SAS · 9 quai des Saules, 69002 Lyon · <a href="https://clairvoie.test/preferences">Se désabonner</a>',
    ),
    code: null,
    links: { Télécharger: 'https://clairvoie.test/factures/90417732.pdf' },
  },
  {
    name: 'none, it: parcel on its way',
    subject: 'Il tuo ordine è in viaggio',
    text: 'Ciao Anna,\n\nabbiamo affidato al corriere l’ordine 552871.\n\nCodice di tracciamento: 8830172645\nConsegna prevista: 17 aprile\n\nSegui il pacco: https://dispensina.test/traccia/8830172645\n\nDispensina S.r.l., Corso Alfieri 88, 10121 Torino',
    code: null,
    links: { 'Segui il pacco': 'https://dispensina.test/traccia/8830172645' },
  },
  {
    name: 'none, ja: provisional registration by link',
    subject: '【こもれび市場】仮登録を受け付けました',
    text: 'リー 様\n\n24時間以内に下記のURLを開き、メールアドレスの認証を済ませてください。\n\nhttps://komorebi.test/signup?code=771903\n\n受付番号：20260408\n\n株式会社こもれび市場\n〒150-0041 東京都渋谷区神南9-8-7',
    code: null,
  },
  {
    name: 'none, nl: appointment',
    subject: 'Bevestiging van uw afspraak',
    html: layout(
      'Dinsdag 12 mei om 10.20 uur',
      '<p>Geachte mevrouw Lee,</p><p>Wij verwachten u op dinsdag 12 mei 2026 om 10.20 uur, route 148.</p><table><tr><td>Patiëntnummer</td><td><b>4019283</b></td></tr><tr><td>Postcode</td><td>2333 ZA</td></tr></table><p><a href="https://duinzorg.test/a/91/wijzig">Afspraak wijzigen</a> of <a href="https://duinzorg.test/a/91/annuleer">afspraak annuleren</a></p>',
      'Duinzorg, Postbus 9015, 2300 PA Leiden',
    ),
    code: null,
    links: {
      annuleren: 'https://duinzorg.test/a/91/annuleer',
      'Afspraak wijzigen': 'https://duinzorg.test/a/91/wijzig',
    },
  },
  {
    name: 'none, pt: payment received',
    subject: 'Pagamento aprovado',
    text: 'Olá, Ana!\n\nRecebemos o pagamento do pedido 48201937.\n\nValor: R$ 189,90\nCartão final 5521\nCódigo de autorização: 604118\n\nAvisaremos assim que ele sair para entrega.\n\nSabiazul Comércio Ltda., CEP 04538-132, SAC 0800 555 0110',
    code: null,
  },
];
