// Model-written and model-labelled from the docs alone, after the design was fixed.
import type { Sample } from './sample.js';

const layout = (preheader: string, rows: string[], footer: string) =>
  `<!doctype html><html><head><meta charset="utf-8"><style>.pre{display:none;max-height:0;overflow:hidden}.foot{font-size:12px;color:#888}@media(max-width:600px){.card{width:100%!important}}</style></head><body><div class="pre">${preheader}&nbsp;&zwnj;&nbsp;&zwnj;</div><table role="presentation" width="100%"><tr><td align="center"><table class="card" width="560" cellpadding="12">${rows.map((row) => `<tr><td>${row}</td></tr>`).join('')}<tr><td class="foot">${footer}</td></tr></table></td></tr></table></body></html>`;
const big = (value: string) =>
  `<div style="font-size:30px;font-weight:700;letter-spacing:5px;text-align:center">${value}</div>`;
const button = (href: string, label: string) =>
  `<table role="presentation"><tr><td bgcolor="#2457c5"><a href="${href}" target="_blank" style="display:inline-block;padding:12px 22px;color:#fff">${label}</a></td></tr></table>`;

export const FIFTH_HELD_OUT_SET: Sample[] = [
  {
    name: 'en: user pool, one line',
    subject: 'Finish signing up to Larkmoor',
    html: 'The confirmation code for your new Larkmoor account is 730418.',
    code: '730418',
  },
  {
    name: 'en: identity server, code and action link',
    subject: 'Verify email',
    text: 'A Brindle Works account was opened with this address. If that was you, enter the code below on the registration page.\n\n58204417\n\nIt stops working after 15 minutes.',
    html: '<html><body><p>A Brindle Works account was opened with this address. If that was you, enter the code below on the registration page.</p><p><b>58204417</b></p><p>Or <a href="https://id.brindle.test/realms/main/action?key=eyJh.b2s9&amp;tab_id=77Qx">verify in your browser</a>.</p><p>It stops working after 15 minutes.</p></body></html>',
    code: '58204417',
    links: { 'verify in your browser': 'https://id.brindle.test/realms/main/action?key=eyJh.b2s9&tab_id=77Qx' },
  },
  {
    name: 'en: code first in the subject, request details',
    subject: '094127 is your Tindlewood sign-in code',
    html: layout(
      'Sign in to Tindlewood',
      [
        '<h1>Sign-in code</h1>',
        'Type this into the window where you started:',
        big('094127'),
        '<b>Not you?</b><br>The request came from 203.0.113.48, Leeds, GB on 14 March 2026 at 09:41 UTC. <a href="https://tindlewood.test/security">Review your sessions</a>.',
      ],
      '© 2026 Tindlewood Inc., 4180 Alder Street, Suite 210, Portland, OR 97205',
    ),
    code: '094127',
    links: { 'Review your sessions': 'https://tindlewood.test/security', Unsubscribe: null },
  },
  {
    name: 'en: magic link with a fallback',
    subject: 'Your link to Quillpost',
    html: '<h2>Log in to Quillpost</h2><p><a href="https://auth.quillpost.test/v1/verify?token=pkce_91ab44&amp;type=magiclink">Log in</a></p><p>On another device? You can enter this code instead: 661093</p>',
    code: '661093',
    links: { 'Log in': 'https://auth.quillpost.test/v1/verify?token=pkce_91ab44&type=magiclink' },
  },
  {
    name: 'en: bank passcode for a payment',
    subject: 'Approve your card payment',
    text: 'Dear Ms Okafor,\n\nTo approve your payment of GBP 1,249.00 to FERNLEY CYCLES with the card ending 4471, use one-time passcode 385520.\n\nWe will never ask you to read it out. If you did not make this payment, call 0345 555 0192 straight away.\n\nHarrowgate Mutual plc, 18 Cask Lane, London EC2V 7QN. Registered in England no. 04418823.',
    code: '385520',
  },
  {
    name: 'en: workspace code of letters and digits',
    subject: 'Confirm your address for Huddlebay',
    html: layout(
      'One more step to join your team',
      [
        '<h1>Confirm your address</h1>',
        'Here is the confirmation code that you asked for. Put it in the open browser tab and we will take you to your team.',
        big('K7Q-4XD'),
        'If you did not ask for it, there is nothing to do.',
      ],
      '<a href="https://huddlebay.test/help">Help centre</a> | <a href="https://huddlebay.test/legal">Policies</a><br>Huddlebay Ltd, 900 Wharf Road, Oakland, CA 94607',
    ),
    code: 'K7Q-4XD',
    links: { Help: 'https://huddlebay.test/help', Policies: 'https://huddlebay.test/legal' },
  },
  {
    name: 'en: framework markdown mail',
    subject: 'Two-step login',
    text: '[Ledgerfin](https://ledgerfin.test)\n\n# Hello Ann!\n\nYour two-step code is **417709**\n\nGo to verification: https://ledgerfin.test/two-step\n\nYou have 10 minutes to use it.\n\nRegards,\nLedgerfin\n\n© 2026 Ledgerfin. All rights reserved.',
    html: layout(
      '',
      [
        '<a href="https://ledgerfin.test">Ledgerfin</a>',
        '<h1>Hello Ann!</h1><p>Your two-step code is <strong>417709</strong></p>',
        button('https://ledgerfin.test/two-step', 'Go to verification'),
        '<p>You have 10 minutes to use it.</p><p>Regards,<br>Ledgerfin</p>',
      ],
      '© 2026 Ledgerfin. All rights reserved.',
    ),
    code: '417709',
    links: { 'Go to verification': 'https://ledgerfin.test/two-step' },
  },
  {
    name: 'en: new device, plain text',
    subject: '[Forgeyard] Is this your device?',
    text: 'Hi ann-1987,\n\nWe did not recognise the device that just tried to sign in, so we need one more check.\n\nDevice: Firefox 141 on Ubuntu\nLocation: Dublin, Ireland\nVerification code: 902356\n\nIf it was not you, change your password at https://forgeyard.test/settings/password.\n\nThe Forgeyard team',
    code: '902356',
  },
  {
    name: 'en: guest order look-up',
    subject: 'Access your order #1048827',
    html: layout(
      'See where your parcel is',
      [
        'Hi Ann,',
        'You asked to see order #1048827. To show that it is yours, enter these four digits on the tracking page:',
        big('7302'),
        'The code is good for 20 minutes.',
      ],
      'Mossgate Outfitters · 2200 Birch Ave · Madison, WI 53703 · (608) 555-0147',
    ),
    code: '7302',
  },
  {
    name: 'en: one digit to a cell, stub text',
    subject: 'Verify your Pedalo account',
    text: 'Please open this message in a mail program that shows HTML.\n\nPedalo Rides, 1550 Bay Street, Tampa, FL 33602',
    html: layout(
      'Almost ready to ride',
      [
        '<h2>Your verification code</h2>',
        `<table cellspacing="6"><tr>${[...'264801'].map((digit) => `<td style="border:1px solid #ccc;font-size:26px;padding:10px">${digit}</td>`).join('')}</tr></table>`,
        'Enter it in the app within 5 minutes.',
      ],
      'Pedalo Rides, 1550 Bay Street, Tampa, FL 33602',
    ),
    code: '264801',
  },
  {
    name: 'de: table with an imprint',
    subject: 'Bitte bestätigen Sie Ihre E-Mail-Adresse',
    html: layout(
      'Nur noch ein Schritt',
      [
        'Guten Tag Frau Albers,',
        'mit dem folgenden Bestätigungscode schließen Sie Ihre Registrierung ab:',
        big('518 440'),
        'Er ist 30 Minuten lang gültig.',
      ],
      'Nordkiesel GmbH · Speicherweg 12 · 20457 Hamburg · Tel. 040 5550 1830<br>Amtsgericht Hamburg HRB 148220 · USt-IdNr. DE298114502<br><a href="https://nordkiesel.test/impressum">Impressum</a> · <a href="https://nordkiesel.test/datenschutz">Datenschutz</a>',
    ),
    code: '518440',
    links: { Impressum: 'https://nordkiesel.test/impressum', Abmelden: null },
  },
  {
    name: 'de: portal with a customer number',
    subject: 'Ihre Anmeldung im Kundenportal',
    text: 'Kundennummer: 70019345\n\nSehr geehrter Herr Yilmaz,\n\nIhr Einmalpasswort für die Anmeldung am 03.02.2026 um 18:22 Uhr lautet: 836152\n\nBitte geben Sie es an niemanden weiter.\n\nStadtwerke Erlenau\nPostfach 1140, 79331 Erlenau\nService: 0800 555 2090',
    code: '836152',
  },
  {
    name: 'de: informal reset',
    subject: 'Neues Passwort für Kochfunke',
    text: 'Hallo Jule,\n\ngib 449071 in der App ein, um ein neues Passwort festzulegen. Der Code läuft in einer Stunde ab.\n\nDein Kochfunke-Team',
    html: '<p>Hallo Jule,</p><p>gib <strong>449071</strong> in der App ein, um ein neues Passwort festzulegen. Der Code läuft in einer Stunde ab.</p><p>Dein Kochfunke-Team</p>',
    code: '449071',
  },
  {
    name: 'es: table with a footer',
    subject: 'Tu código de acceso a Viajalba',
    html: layout(
      'Caduca en 10 minutos',
      [
        'Hola, Lucía:',
        'Introduce este código para entrar en tu cuenta:',
        big('173694'),
        '¿No has sido tú? <a href="https://viajalba.test/cuenta/proteger">Protege tu cuenta</a>.',
      ],
      'Viajalba S.L., Calle del Almendro 47, 28005 Madrid. CIF B87441209. Tel. 910 555 214',
    ),
    code: '173694',
    links: { 'Protege tu cuenta': 'https://viajalba.test/cuenta/proteger' },
  },
  {
    name: 'es: transfer key',
    subject: 'Autoriza tu transferencia',
    text: 'Estimado cliente:\n\nPara autorizar la transferencia por $12,500.00 a la cuenta con terminación 8830, tu clave temporal es 60417285.\n\nFolio de la operación: 5521904\n\nBanco Ceibal, Av. de los Fresnos 1602, C.P. 03940, Ciudad de México. Atención: 55 5550 1177',
    code: '60417285',
  },
  {
    name: 'es: directory service',
    subject: 'Comprobación del correo de tu cuenta de Almenara',
    html: '<table><tr><td style="font-size:24px;background:#036;color:#fff">Comprueba tu correo</td></tr><tr><td><span>Gracias por confirmar la cuenta ana2024@shop.test.</span></td></tr><tr><td><span style="font-weight:bold">Su código es: 925038</span></td></tr><tr><td>Atentamente,<br><i>Almenara</i></td></tr></table>',
    code: '925038',
  },
  {
    name: 'fr: text and HTML',
    subject: 'Votre code de connexion',
    text: 'Bonjour Camille,\n\nVoici le code à saisir pour accéder à votre espace\u00a0:\n\n307 865\n\nIl reste valable 15 minutes.\n\nMutuelle Orvanne, 24 rue des Tanneurs, 69007 Lyon',
    html: layout(
      'Valable 15 minutes',
      [
        'Bonjour Camille,',
        'Voici le code à saisir pour accéder à votre espace&nbsp;:',
        big('307&nbsp;865'),
        'Il reste valable 15 minutes. <a href="https://orvanne.test/aide">Besoin d’aide&nbsp;?</a>',
      ],
      'Mutuelle Orvanne, 24 rue des Tanneurs, 69007 Lyon – SIREN 512 448 903',
    ),
    code: '307865',
    links: { "Besoin d'aide": 'https://orvanne.test/aide' },
  },
  {
    name: 'fr: signature of a contract',
    subject: 'Signature de votre contrat n° 2026-04418',
    text: 'Madame,\n\nAfin de signer le contrat n° 2026-04418, merci de renseigner le code confidentiel 7741 sur la page de signature.\n\nCe code ne peut servir qu’une fois.\n\nParaphéo SAS – 8 quai Vauban, 25000 Besançon – 03 81 55 50 12',
    code: '7741',
  },
  {
    name: 'fr: activation with a button',
    subject: 'Bienvenue chez Grainelle',
    html: layout(
      'Activez votre compte',
      [
        '<h1>Bienvenue, Hugo !</h1>',
        button('https://grainelle.test/activer?j=f81c02', 'Activer mon compte'),
        'Depuis l’application, utilisez plutôt votre code d’activation : <b>R8T2WM</b>',
      ],
      'Grainelle, BP 4012, 44040 Nantes Cedex 1',
    ),
    code: 'R8T2WM',
    links: { Activer: 'https://grainelle.test/activer?j=f81c02' },
  },
  {
    name: 'it: OTP from a utility',
    subject: 'Codice OTP per l’accesso',
    text: 'Gentile Cliente,\n\nil codice OTP da inserire per completare l’accesso all’Area Clienti è 55809214 e scade tra 5 minuti.\n\nPer assistenza chiami il numero verde 800 555 311.\n\nLucerna Energia S.p.A. - Via dei Gelsi 9, 20139 Milano - P.IVA 08841720965',
    code: '55809214',
  },
  {
    name: 'it: table',
    subject: 'Conferma il tuo indirizzo email',
    html: layout(
      'Il tuo codice è 240976',
      [
        'Ciao Marta,',
        'ecco il codice di verifica che hai richiesto:',
        big('240976'),
        button('https://bottegaria.test/verifica', 'Torna al sito'),
      ],
      'Bottegaria S.r.l., Corso Ferrucci 112, 10138 Torino · REA TO-1204471 · <a href="https://bottegaria.test/privacy">Informativa sulla privacy</a>',
    ),
    code: '240976',
    links: { 'Torna al sito': 'https://bottegaria.test/verifica', privacy: 'https://bottegaria.test/privacy' },
  },
  {
    name: 'ja: plain text with rules',
    subject: '【みなも市場】認証コードのお知らせ',
    text: '山田 花子 様\n\nみなも市場をご利用いただきありがとうございます。\n画面に下記の認証コードをご入力ください。\n\n━━━━━━━━━━━━\n■認証コード：681530\n■有効期限：2026年4月8日 14:35\n━━━━━━━━━━━━\n\n※本メールは送信専用です。\n\n株式会社みなも市場\n〒150-0043 東京都渋谷区道玄坂9-12-3\nTEL 03-5550-1284',
    code: '681530',
  },
  {
    name: 'ja: one-time password in HTML',
    subject: 'ワンタイムパスワードのご案内',
    html: layout(
      'ログインを完了してください',
      [
        '会員番号 20481177 のお客様',
        'ログインに必要なワンタイムパスワードをお送りします。',
        big('039842'),
        '発行から10分を過ぎると無効になります。お心当たりのない場合は<a href="https://kohaku.test/contact">お問い合わせ窓口</a>までご連絡ください。',
      ],
      '© 2026 Kohaku Travel Co., Ltd.',
    ),
    code: '039842',
    links: { お問い合わせ窓口: 'https://kohaku.test/contact' },
  },
  {
    name: 'ja: code within a sentence',
    subject: 'メールアドレスの確認（ツバメノート便）',
    text: 'ご登録ありがとうございます。\n確認番号は「4906」です。アプリに戻り、30分以内に入力してください。\n\nサポート：0120-555-038（平日10:00〜18:00）',
    code: '4906',
  },
  {
    name: 'nl: table',
    subject: 'Je inlogcode voor Fietsvlot',
    html: layout(
      'Log in met deze code',
      [
        'Hoi Sanne,',
        'Vul de onderstaande code in om verder te gaan.',
        big('812 057'),
        'Niet aangevraagd? <a href="https://fietsvlot.test/contact">Neem contact op</a>.',
      ],
      'Fietsvlot B.V. · Kanaalkade 140 · 3526 KL Utrecht · KvK 68120934',
    ),
    code: '812057',
    links: { 'Neem contact op': 'https://fietsvlot.test/contact' },
  },
  {
    name: 'nl: patient portal',
    subject: 'Toegang tot uw bericht',
    text: 'Geachte heer De Wit,\n\nUw verificatiecode voor het beveiligde bericht van Praktijk Lindehof is 357120. U kunt deze tot 11:45 uur gebruiken.\n\nPraktijk Lindehof\nPostbus 2291, 5600 CG Eindhoven\n040 555 01 76',
    code: '357120',
  },
  {
    name: 'pt: Brazilian shop',
    subject: 'Confirme que é você',
    html: layout(
      'Seu código chegou',
      [
        'Olá, Rafael!',
        'Para continuar, digite o código de segurança abaixo no aplicativo:',
        big('746203'),
        'Não compartilhe com ninguém. Dúvidas? Visite a <a href="https://feiraja.test/ajuda">Central de Ajuda</a>.',
      ],
      'FeiraJá Ltda. · CNPJ 31.448.902/0001-17 · Av. das Acácias, 3003 · São Paulo, SP · 04578-000',
    ),
    code: '746203',
    links: { 'Central de Ajuda': 'https://feiraja.test/ajuda' },
  },
  {
    name: 'pt: Portuguese reset',
    subject: 'Recuperação da palavra-passe',
    text: 'Cara Inês,\n\nUtilize o código 190684 para definir uma nova palavra-passe. O pedido expira dentro de 20 minutos.\n\nTejolar, Rua do Cais 58, 1200-109 Lisboa\nApoio ao cliente: 210 555 480',
    code: '190684',
  },
  {
    name: 'en, none: framework confirmation link',
    subject: 'Confirmation instructions',
    html: '<p>Welcome ann@shop.test!</p><p>One click confirms the address of your account:</p><p><a href="https://plotwise.test/users/confirmation?confirmation_token=x7Rk29Lq">Confirm my address</a></p>',
    code: null,
    links: { Confirm: 'https://plotwise.test/users/confirmation?confirmation_token=x7Rk29Lq', 'Log in': null },
  },
  {
    name: 'en, none: order confirmation',
    subject: 'Order 558210 is confirmed',
    html: layout(
      'Thanks for shopping with us',
      [
        '<h1>Thank you, Ann</h1>Order number',
        big('558210'),
        '<table><tr><td>Wool throw (SKU 77120)</td><td>$84.00</td></tr><tr><td>Discount code AUTUMN15</td><td>-$12.60</td></tr></table>',
        'Ships to: 1742 Cedar Court, Boise, ID 83702',
        button('https://mossgate.test/orders/558210', 'View your order'),
      ],
      'Questions? Call (608) 555-0147.',
    ),
    code: null,
    links: { 'View your order': 'https://mossgate.test/orders/558210' },
  },
  {
    name: 'en, none: two-step turned on',
    subject: 'Two-step verification is now on',
    text: 'Hi Ann,\n\nFrom now on we will send a verification code to your phone ending in 2281 whenever you sign in on a new device.\n\nIf you did not make this change, contact us and quote reference 88410273.\n\nLedgerfin, 3300 Market Street, Denver, CO 80205',
    code: null,
  },
  {
    name: 'en, none: welcome offer',
    subject: 'A little something for joining',
    html: layout(
      'Take 20% off your first bag',
      [
        '<h1>20% off, on us</h1>',
        'Enter this code at checkout:',
        big('BREW2026'),
        button('https://click.emberbean.test/c/9f21', 'Shop coffee'),
      ],
      'Emberbean, 1208 Pine St, Seattle, WA 98101 · <a href="https://click.emberbean.test/u/9f21">Unsubscribe</a>',
    ),
    code: null,
    links: {
      Shop: 'https://click.emberbean.test/c/9f21',
      Unsubscribe: 'https://click.emberbean.test/u/9f21',
      Subscribe: null,
    },
  },
  {
    name: 'en, none: reset link in plain text',
    subject: 'Password reset on wiki.tarnhill.test',
    text: 'Somebody asked for a new password for your account on wiki.tarnhill.test.\n\nChoose one here:\n\nhttps://wiki.tarnhill.test/reset/MTQ4/c8x2kq-48291377ab/\n\nYour username is ann4410.\n\nThe Tarnhill team',
    code: null,
  },
  {
    name: 'de, none: dispatch notice',
    subject: 'Ihre Bestellung 4410982 ist unterwegs',
    html: layout(
      'Zustellung voraussichtlich am Freitag',
      [
        'Guten Tag Herr Roth,',
        'Ihr Paket hat unser Lager verlassen.<br>Sendungsnummer: <b>00340434161094</b>',
        button('https://nordkiesel.test/sendung?nr=00340434161094&amp;plz=50667', 'Sendung verfolgen'),
        'Lieferadresse:<br>Domgasse 4<br>50667 Köln',
      ],
      'Nordkiesel GmbH · Speicherweg 12 · 20457 Hamburg',
    ),
    code: null,
    links: { 'Sendung verfolgen': 'https://nordkiesel.test/sendung?nr=00340434161094&plz=50667' },
  },
  {
    name: 'es, none: booking',
    subject: 'Tu reserva está confirmada',
    html: layout(
      'Nos vemos en Sevilla',
      [
        'Hola, Lucía:',
        'Tu código de reserva es <b>HT7K2P</b>.',
        'Hotel Los Naranjos, del 12/05/2026 al 15/05/2026. Total: 342,00 €',
        button('https://viajalba.test/reservas/HT7K2P', 'Gestionar mi reserva'),
      ],
      'Viajalba S.L., Calle del Almendro 47, 28005 Madrid',
    ),
    code: null,
    links: { Gestionar: 'https://viajalba.test/reservas/HT7K2P' },
  },
  {
    name: 'fr, none: invoice',
    subject: 'Votre facture de mars est disponible',
    text: 'Bonjour,\n\nVotre facture n° 30418826 de 39,99 € sera prélevée le 05/04/2026.\n\nCode client : 774102\n\nConsultez-la sur https://fibrelle.test/factures\n\nFibrelle, TSA 70014, 75371 Paris Cedex 08. Service client : 3955',
    code: null,
  },
  {
    name: 'it, none: password changed',
    subject: 'La tua password è stata modificata',
    html: layout(
      'Avviso di sicurezza',
      [
        'Ciao Marta,',
        'la password è stata cambiata il 9 giugno 2026 alle 21:07 da Chrome su Windows. Non ti chiederemo mai codici di verifica per telefono.',
        '<a href="https://bottegaria.test/recupero">Non sono stata io</a>',
      ],
      'Bottegaria S.r.l., Corso Ferrucci 112, 10138 Torino · Tel. 011 5550 442',
    ),
    code: null,
    links: { 'Non sono stata io': 'https://bottegaria.test/recupero' },
  },
  {
    name: 'ja, none: order received',
    subject: '【みなも市場】ご注文の確認',
    text: '山田 花子 様\n\n以下のご注文を承りました。\n\nご注文番号：58201946\n商品コード：402817\n合計：4,980円（税込）\nお届け予定：2026年4月11日\n\n株式会社みなも市場\n〒150-0043 東京都渋谷区道玄坂9-12-3',
    code: null,
  },
  {
    name: 'nl, none: confirm a newsletter',
    subject: 'Bevestig je aanmelding',
    text: 'Wil je onze nieuwsbrief ontvangen? Bevestig het hier:\nhttps://tuinkers.test/bevestig?id=660214\n\nTuinkers, Dijkweg 1203, 2671 AB Naaldwijk',
    html: layout(
      'Nog één klik',
      ['Wil je onze nieuwsbrief ontvangen?', button('https://tuinkers.test/bevestig?id=660214', 'Ja, ik meld me aan')],
      'Tuinkers<br>Dijkweg 1203<br>2671 AB Naaldwijk',
    ),
    code: null,
    links: { 'Ja, ik meld me aan': 'https://tuinkers.test/bevestig?id=660214', Afmelden: null },
  },
  {
    name: 'pt, none: support ticket',
    subject: 'Recebemos sua solicitação (#482716)',
    text: 'Olá, Rafael!\n\nSua solicitação "Não recebo o código de verificação" foi registrada com o protocolo 482716. Responderemos em até 48 horas.\n\nFeiraJá Atendimento · 0800 555 7120',
    code: null,
  },
];
