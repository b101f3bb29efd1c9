// Model-written and model-labelled from the docs alone, after the design was fixed.
import type { Sample } from './sample.js';

const layout = (preheader: string, rows: string[], footer: string) =>
  `<!doctype html><html><head><meta charset="utf-8"><style>.pre{display:none;max-height:0;overflow:hidden}.foot{font-size:12px;color:#888}.btn{background:#246;color:#fff;padding:12px 20px}</style></head><body><div class="pre">${preheader}&zwnj;&nbsp;&zwnj;&nbsp;</div><table role="presentation" width="100%"><tr><td align="center"><table role="presentation" width="600">${rows.map((row) => `<tr><td style="padding:8px 24px;font-size:15px">${row}</td></tr>`).join('')}<tr><td class="foot">${footer}</td></tr></table></td></tr></table></body></html>`;

export const THIRD_HELD_OUT_SET: Sample[] = [
  {
    name: 'en: user pool, one line',
    subject: 'Finish creating your account',
    html: 'The confirmation code for your new Larkwise account is 730418.',
    code: '730418',
  },
  {
    name: 'en: identity server, code and link in a pair',
    subject: 'Sign in to Fernhollow',
    text: 'Someone asked to sign in to Fernhollow with this address.\n\nAccess code: 58203947\n\nIt stops working after 5 minutes. If that was not you, secure your account: https://id.fernhollow.test/realms/main/account',
    html: '<html><body><p>Someone asked to sign in to Fernhollow with this address.</p><p>Access code: <b>58203947</b></p><p>It stops working after 5 minutes. If that was not you, <a href="https://id.fernhollow.test/realms/main/account">secure your account</a>.</p></body></html>',
    code: '58203947',
    links: { 'secure your account': 'https://id.fernhollow.test/realms/main/account' },
  },
  {
    name: 'en: magic link with a code as fallback',
    subject: 'Your way into Quillpad',
    html: '<h2>Welcome back</h2><p>One click and you are in:</p><p><a href="https://auth.quillpad.test/verify?token=pkce_91c7e0b3&amp;type=magiclink">Log in</a></p><p>On another device? Type this in instead: 094126</p>',
    code: '094126',
    links: { 'Log in': 'https://auth.quillpad.test/verify?token=pkce_91c7e0b3&type=magiclink', 'Log out': null },
  },
  {
    name: 'en: code first in the subject, request details',
    subject: '661093 is your Tidewren verification code',
    html: layout(
      'Valid for ten minutes',
      [
        '<h1>Check that it is you</h1>',
        'Enter the digits below in the window where you began.',
        '<p style="font-size:40px;font-weight:700">661093</p>',
        'Requested from 203.0.113.54, Leeds, GB on 14 March 2026, 09:41 UTC.',
      ],
      '© 2026 Tidewren Inc., 2180 Alder Street, Suite 400, Portland, OR 97205',
    ),
    code: '661093',
  },
  {
    name: 'en: letters and digits with a dash',
    subject: 'Confirm your address for Huddlenook',
    html: layout(
      'You are nearly there',
      [
        '<h1>Confirm your email address</h1>',
        'Copy this confirmation code into your open browser tab to join the workspace.',
        '<div style="background:#f4f4f4;font-size:30px;text-align:center">K7Q-M2X</div>',
      ],
      '<a href="https://huddlenook.test/blog">Blog</a> | <a href="https://huddlenook.test/help">Help Center</a><br>Huddlenook Ltd, 45 Wharf Road, London N1 7GS',
    ),
    code: 'K7Q-M2X',
    links: { Help: 'https://huddlenook.test/help', Unsubscribe: null },
  },
  {
    name: 'en: bank passcode for a card payment',
    subject: 'Approve your online purchase',
    text: 'Dear Ms Ward,\n\n417762 is the one-time passcode (OTP) for your payment of USD 1249.00 to NORTHPINE AUDIO with the card ending 8841. It is good for 3 minutes.\n\nOur staff never ask for it. Not your purchase? Call 1-800-555-0142.\n\nHarrowgate Savings, PO Box 30218, Tampa, FL 33630',
    code: '417762',
  },
  {
    name: 'en: unknown device, plain text',
    subject: '[Codeharbor] New device needs verifying',
    text: 'Hi ann1987,\n\nWe do not know the device that just gave your password, so one more step is needed.\n\nDevice: Firefox 141 on Windows\nVerification code: 205519\n\nIf it was someone else, change your password now:\nhttps://codeharbor.test/settings/security\n\nThe Codeharbor team',
    code: '205519',
  },
  {
    name: 'en: game store, five characters',
    subject: 'Access from a new computer',
    html: layout(
      '',
      [
        '<span style="font-size:32px">ann_plays,</span>',
        'To get into your account you will need this Emberdeck Shield code:',
        '<table><tr><td style="font-size:12px">Request from<br>Canada</td></tr><tr><td style="font-size:46px;font-weight:bold">R8WTC</td></tr></table>',
        'Not you? <a href="https://help.emberdeck.test/reset">Reset your password</a> straight away.',
      ],
      'Emberdeck Corp., PO Box 1740, Redmond, WA 98073',
    ),
    code: 'R8WTC',
    links: { 'Reset your password': 'https://help.emberdeck.test/reset' },
  },
  {
    name: 'en: markdown mailable with a panel',
    subject: 'Two-step login',
    text: '[Rotaplan](https://rotaplan.test)\n\n# Hello Ann!\n\nUse the following code to finish logging in:\n\n**839204**\n\nIt lapses in 15 minutes.\n\nCheers,\nRotaplan\n\n© 2026 Rotaplan.',
    html: layout(
      '',
      [
        '<a href="https://rotaplan.test" style="font-size:19px">Rotaplan</a>',
        '<h1>Hello Ann!</h1><p>Use the following code to finish logging in:</p><table class="panel"><tr><td><p><strong>839204</strong></p></td></tr></table><p>It lapses in 15 minutes.</p><p>Cheers,<br>Rotaplan</p>',
      ],
      '© 2026 Rotaplan.',
    ),
    code: '839204',
  },
  {
    name: 'en: one box for each digit',
    subject: 'Verify your email for Pedalo',
    html: layout(
      'Four digits and you can ride',
      [
        'Hi Ann, enter this code in the app:',
        '<table><tr>' +
          [...'5072']
            .map((digit) => `<td style="border:1px solid #ccc;font-size:28px;width:44px">${digit}</td>`)
            .join('') +
          '</tr></table>',
      ],
      'Pedalo Pty Ltd, Level 3, 88 Kent St, Sydney NSW 2000 · <a href="https://pedalo.test/privacy">Privacy</a> · <a href="https://pedalo.test/terms">Terms</a>',
    ),
    code: '5072',
    links: { Privacy: 'https://pedalo.test/privacy' },
  },
  {
    name: 'en: guest order look-up',
    subject: 'View your order #10048213',
    html: layout(
      'Your security code is inside',
      [
        'You asked to see order #10048213 without an account.',
        'Your security code is <strong>992 460</strong> and can be used once.',
        '<a class="btn" href="https://mossvale.test/orders/lookup">Go to order</a>',
      ],
      'Mossvale Home, 1200 Canal Ave, Chicago, IL 60607, (312) 555-0188',
    ),
    code: '992460',
    links: { 'Go to order': 'https://mossvale.test/orders/lookup' },
  },
  {
    name: 'de: table layout with imprint',
    subject: 'Ihr Bestätigungscode für Kranichpost',
    html: layout(
      'Nur noch ein Schritt',
      [
        'Guten Tag Frau Weber,',
        'bitte tragen Sie diesen Code auf der Anmeldeseite ein:',
        '<b style="font-size:28px;letter-spacing:4px">374851</b>',
        'Er verfällt nach 30 Minuten.',
      ],
      'Kranichpost GmbH · Lindenallee 12 · 20259 Hamburg · Tel. 040 5550 1234<br>Amtsgericht Hamburg HRB 148220 · USt-IdNr. DE298765431<br><a href="https://kranichpost.test/impressum">Impressum</a> <a href="https://kranichpost.test/datenschutz">Datenschutz</a>',
    ),
    code: '374851',
    links: { Impressum: 'https://kranichpost.test/impressum', Abmelden: null },
  },
  {
    name: 'de: TAN with a customer number',
    subject: 'Änderung Ihrer Bankverbindung',
    text: 'Kundennummer: 40077312\n\nSehr geehrter Herr Brandt,\n\nSie möchten Ihre Bankverbindung ändern. Die TAN für diesen Auftrag lautet 806143 und gilt bis 14:35 Uhr.\n\nFreundliche Grüße\nStadtwerke Eschenau\nAm Wehr 3, 90542 Eschenau',
    code: '806143',
  },
  {
    name: 'de: identity provider, code in brackets',
    subject: 'Benutzer aktivieren',
    html: layout(
      'Benutzer aktivieren',
      [
        'Hallo Jana,',
        'für dich wurde ein Zugang angelegt. Schließe die Einrichtung über die Schaltfläche ab (Code <strong>XH4P9D</strong>). Du weißt nichts davon? Dann musst du nichts tun.',
        '<a class="btn" href="https://login.bergfink.test/init?userID=28817340&amp;code=XH4P9D">Einrichtung abschließen</a>',
      ],
      'Bergfink AG, Seestrasse 41, 8002 Zürich',
    ),
    code: 'XH4P9D',
    links: { 'Einrichtung abschließen': 'https://login.bergfink.test/init?userID=28817340&code=XH4P9D' },
  },
  {
    name: 'es: pair with a footer',
    subject: 'Verifica tu cuenta de Olivarre',
    text: 'Hola, Lucía:\n\nIntroduce el siguiente código para terminar el registro:\n\n128657\n\nCaduca en 10 minutos.\n\nOlivarre S.L., Calle del Pez 27, 28004 Madrid',
    html: layout(
      'Termina tu registro',
      [
        'Hola, Lucía:',
        'Introduce el siguiente código para terminar el registro:',
        '<h2>128657</h2>',
        'Caduca en 10 minutos. ¿Dudas? Visita el <a href="https://olivarre.test/ayuda">centro de ayuda</a>.',
      ],
      'Olivarre S.L., Calle del Pez 27, 28004 Madrid',
    ),
    code: '128657',
    links: { 'centro de ayuda': 'https://olivarre.test/ayuda' },
  },
  {
    name: 'es: bank, dynamic key',
    subject: 'Autoriza tu transferencia',
    html: '<p>Estimado cliente:</p><p>Para autorizar la transferencia de $15,000.00 a la cuenta terminación 3320, utilice la clave dinámica <b>70945128</b>.</p><p>Folio: 5561207</p><p>Si no reconoce la operación, llame al 55 5550 0199.</p><p>Banco Nopalera, Av. Reforma 410, C.P. 06600, CDMX</p>',
    code: '70945128',
  },
  {
    name: 'es: password recovery, plain text',
    subject: 'Recuperá tu contraseña',
    text: '¡Hola, Mateo!\n\nTu código de recuperación de Mateando es: 4816\n\nNo lo compartas con nadie.\n\nMateando S.A. - Av. Corrientes 3247, Buenos Aires',
    code: '4816',
  },
  {
    name: 'fr: grouped digits, legal footer',
    subject: 'Votre code de connexion',
    html: layout(
      'Il reste valable 10 minutes',
      [
        'Bonjour Camille,',
        'Voici le code à usage unique qui ouvre votre espace client&nbsp;:',
        '<span style="font-size:30px">653&nbsp;018</span>',
        'Vous n’avez rien demandé&nbsp;? <a href="https://brindille.test/contact">Contactez-nous</a>.',
      ],
      'Brindille SAS au capital de 50 000 €, RCS Lyon 812 345 678, 14 rue Mercière, 69002 Lyon',
    ),
    code: '653018',
    links: { 'Contactez-nous': 'https://brindille.test/contact' },
  },
  {
    name: 'fr: electronic signature',
    subject: 'Signature du contrat n° 2026-04417',
    text: 'Bonjour,\n\nPour signer le document « Bail 2026 », saisissez le code de sécurité 271904 sur la page de signature.\n\nAssistance : 01 99 00 42 17 (du lundi au vendredi)\nParaphéo, TSA 70021, 75441 Paris Cedex 09',
    code: '271904',
  },
  {
    name: 'it: OTP with a company footer',
    subject: 'Codice OTP per il tuo accesso',
    html: layout(
      'Completa l’accesso',
      [
        'Gentile Marco Riva,',
        'di seguito trovi il codice OTP che hai richiesto il 12/05/2026 alle 18:02:',
        '<strong>90317746</strong>',
        '<a href="https://velarossa.test/area-clienti">Vai all’area clienti</a>',
      ],
      'Velarossa S.p.A., Via Tortona 18, 20144 Milano, P.IVA 04512870961, Numero verde 800 555 012',
    ),
    code: '90317746',
    links: { 'area clienti': 'https://velarossa.test/area-clienti' },
  },
  {
    name: 'it: code before its name',
    subject: 'Conferma il tuo indirizzo email',
    text: 'Ciao Giulia,\n\nusa 542280 come codice di verifica nell’app Fornello. Scade tra 20 minuti.\n\nA presto,\nil team di Fornello',
    code: '542280',
  },
  {
    name: 'ja: ruled plain text',
    subject: '【こもれび市場】認証コードのお知らせ',
    text: '山田 花子 様\n\nこもれび市場をご利用いただきありがとうございます。\n画面に下記の認証コードをご入力ください。\n\n━━━━━━━━━━\n■認証コード：318670\n■有効期限：2026年6月3日 15:20\n━━━━━━━━━━\n\n※本メールは送信専用です。\n株式会社こもれび\n〒150-0002 東京都渋谷区渋谷9-21-1\nTEL 03-5550-0123',
    code: '318670',
  },
  {
    name: 'ja: one-time password in HTML',
    subject: 'ログイン用ワンタイムパスワード',
    html: layout(
      '10分以内にご入力ください',
      [
        '会員番号 20481177 のお客様',
        'ワンタイムパスワードは「<b>705392</b>」です。発行から10分間お使いいただけます。',
        'お心当たりのない場合は<a href="https://tsubame-air.test/contact">お問い合わせ</a>よりご連絡ください。',
      ],
      '© 2026 Tsubame Air Co., Ltd.',
    ),
    code: '705392',
    links: { お問い合わせ: 'https://tsubame-air.test/contact' },
  },
  {
    name: 'nl: login code with a footer',
    subject: 'Je inlogcode voor Fietsmaat',
    html: layout(
      'Log in zonder wachtwoord',
      [
        'Hoi Sanne,',
        'Met deze code log je in:',
        '<div style="font-size:32px;font-weight:600">846025</div>',
        'De code werkt 15 minuten. Lukt het niet? Onze <a href="https://fietsmaat.test/service">klantenservice</a> helpt je graag.',
      ],
      'Fietsmaat B.V., Oudegracht 210, 3511 NR Utrecht, KvK 61234578',
    ),
    code: '846025',
    links: { klantenservice: 'https://fietsmaat.test/service' },
  },
  {
    name: 'nl: patient portal',
    subject: 'Toegang tot uw bericht',
    text: 'Geachte heer De Wit,\n\nUw eenmalige toegangscode is 39174. Vul deze in om het beveiligde bericht van uw huisarts te openen.\n\nMet vriendelijke groet,\nZorgbrug\nPostbus 1180, 9701 BD Groningen\n088 555 01 20',
    code: '39174',
  },
  {
    name: 'pt: Brazilian shop, pair',
    subject: 'Seu código de acesso chegou',
    text: 'Olá, Bruna!\n\nDigite o código abaixo para entrar na Jabutica:\n\n067431\n\nJabutica Comércio Ltda. - CNPJ 12.345.678/0001-90\nAv. Paulista, 1842 - São Paulo/SP - CEP 01310-200',
    html: layout(
      'Use em até 10 minutos',
      [
        'Olá, Bruna!',
        'Digite o código abaixo para entrar na Jabutica:',
        '<strong style="font-size:26px">067431</strong>',
        '<a href="https://jabutica.test/atendimento">Fale com a gente</a>',
      ],
      'Jabutica Comércio Ltda. - CNPJ 12.345.678/0001-90<br>Av. Paulista, 1842 - São Paulo/SP - CEP 01310-200',
    ),
    code: '067431',
    links: { 'Fale com a gente': 'https://jabutica.test/atendimento' },
  },
  {
    name: 'pt: Portuguese utility',
    subject: 'Validação do endereço de e-mail',
    text: 'Caro(a) cliente,\n\nO código de validação associado ao contrato 7712045 é 913508.\n\nLinha de apoio: 210 555 019\nLuzatlântica, S.A., Rua do Alecrim 40, 1200-018 Lisboa',
    code: '913508',
  },
  {
    name: 'en: password reset with a stub text part',
    subject: 'Reset your Brightmere password',
    text: 'This message is best read in a mail program that shows HTML.\n\nBrightmere, 7400 Lakeview Drive, Austin, TX 78734',
    html: layout(
      'A reset was requested',
      [
        'Hi Ann,',
        '<a class="btn" href="https://brightmere.okid.test/reset/drp8Xa2">Choose a new password</a>',
        'Button not working? Enter a code instead: <b>480356</b>',
      ],
      'Brightmere, 7400 Lakeview Drive, Austin, TX 78734',
    ),
    code: '480356',
    links: { 'new password': 'https://brightmere.okid.test/reset/drp8Xa2' },
  },
  {
    name: 'none, en: framework confirmation link',
    subject: 'Confirm your account',
    html: '<p>Welcome, ann2041@shop.test!</p><p>Your account becomes active once you follow this link:</p><p><a href="https://plotbook.test/users/confirmation?confirmation_token=x7Gk2Pq9sLm4">Confirm account</a></p>',
    code: null,
    links: { Confirm: 'https://plotbook.test/users/confirmation?confirmation_token=x7Gk2Pq9sLm4' },
  },
  {
    name: 'none, en: reset link, plain text',
    subject: 'Password reset on wiki.oakline.test',
    text: 'A new password was requested for your account. Pick one here:\n\nhttps://wiki.oakline.test/reset/MTA0/c9x2kq-48f1a7703be2/\n\nIn case it slipped your mind, you sign in as: ann4471\n\nThe Oakline team',
    code: null,
  },
  {
    name: 'none, en: booking with a confirmation code',
    subject: 'Your stay in Porto is booked',
    html: layout(
      'See you on 4 July',
      [
        '<h1>You are going to Porto</h1>',
        'Check-in: Sat 4 July 2026, from 15:00',
        'Confirmation code<br><b>HMQ4T8ZR2K</b>',
        'Total: €412.80',
        '<a class="btn" href="https://nestaway.test/trips/HMQ4T8ZR2K">View itinerary</a>',
      ],
      'Nestaway, 610 Folsom St, San Francisco, CA 94107',
    ),
    code: null,
    links: { itinerary: 'https://nestaway.test/trips/HMQ4T8ZR2K' },
  },
  {
    name: 'none, en: two-step turned on',
    subject: 'Two-step verification is now on',
    html: layout(
      'A security setting changed',
      [
        'From now on we will ask for a verification code from your authenticator app when you sign in.',
        '<table><tr><td>Account</td><td>88203114</td></tr><tr><td>When</td><td>2 Feb 2026, 11:07</td></tr><tr><td>Browser</td><td>Chrome 144</td></tr></table>',
        '<a href="https://ledgerfox.test/security">Review security settings</a>',
      ],
      'Ledgerfox, 1550 Market Street, Denver, CO 80202',
    ),
    code: null,
    links: { 'Review security settings': 'https://ledgerfox.test/security' },
  },
  {
    name: 'none, en: newsletter with an offer',
    subject: 'Welcome! Here is 15% off',
    html: layout(
      'A little thank-you',
      [
        'Thanks for joining our list. Enter this code at checkout:',
        '<div style="font-size:30px;border:2px dashed">HELLO15</div>',
        '<a class="btn" href="https://click.wickery.test/c/81a">Shop now</a>',
      ],
      'Wickery, 905 Elm Road, Madison, WI 53703 <a href="https://click.wickery.test/u/81a">Unsubscribe</a>',
    ),
    code: null,
    links: { 'Shop now': 'https://click.wickery.test/c/81a', Subscribe: null },
  },
  {
    name: 'none, de: order confirmation',
    subject: 'Ihre Bestellung 3058812',
    text: 'Guten Tag Herr Koch,\n\nwir haben Ihre Bestellung erhalten.\n\nBestellnummer: 3058812\n1 x Wasserkocher (Art.-Nr. 774120) 49,90 EUR\n\nLieferadresse:\nTim Koch\nBirkenweg 8\n50933 Köln\n\nIhr Küchenkauz-Team',
    code: null,
  },
  {
    name: 'none, es: parcel on its way',
    subject: 'Tu pedido está en camino',
    html: layout(
      'Llega el jueves',
      [
        'Hemos entregado tu paquete al transportista.',
        'Código de seguimiento: <b>PQ48210573</b>',
        'Destino: Calle Feria 61, código postal 41003, Sevilla',
        '<a class="btn" href="https://envios.zapatea.test/t/PQ48210573">Seguir mi envío</a>',
      ],
      'Zapatea S.L. · 900 555 013',
    ),
    code: null,
    links: { 'Seguir mi envío': 'https://envios.zapatea.test/t/PQ48210573' },
  },
  {
    name: 'none, fr: invoice',
    subject: 'Votre facture de mars est disponible',
    html: layout(
      '29,99 € prélevés le 8 avril',
      [
        'Bonjour M. Petit,',
        'Code client : 5520981<br>Facture n° 20260331<br>Montant : 29,99 €',
        '<a class="btn" href="https://ondelune.test/factures/20260331">Télécharger ma facture</a>',
      ],
      'Ondelune, 8 quai de la Fosse, 44000 Nantes. Service client : 3955',
    ),
    code: null,
    links: { Télécharger: 'https://ondelune.test/factures/20260331' },
  },
  {
    name: 'none, it: password changed',
    subject: 'La tua password è stata modificata',
    text: 'Ciao Paolo,\n\nla password del tuo account è stata cambiata il 09/01/2026. Se non sei stato tu, chiama subito lo 06 5550 1877.\n\nNon ti chiederemo mai PIN o codici di sicurezza.\n\nBanca Tiberina, Via Nomentana 251, 00161 Roma\nCodice ABI 03412',
    code: null,
  },
  {
    name: 'none, ja: provisional registration link',
    subject: '【ほしぞら書店】仮登録を受け付けました',
    text: '佐藤 様\n\n24時間以内に次のURLを開き、メールアドレスの認証を完了してください。\n\nhttps://hoshizora.test/entry?key=77310942\n\n受付番号：550218\n\nほしぞら書店\n〒530-0001 大阪市北区梅田8-4-9',
    code: null,
  },
  {
    name: 'none, nl: invitation',
    subject: 'Daan nodigt je uit voor Begroting 2027',
    html: layout(
      'Werk samen in Planbord',
      [
        'Daan Visser wil met je samenwerken aan <b>Begroting 2027</b>.',
        '<a class="btn" href="https://planbord.test/i/9f31c2">Uitnodiging accepteren</a>',
        'Werkt de knop niet? Plak dit adres in je browser: <a href="https://planbord.test/i/9f31c2">https://planbord.test/i/9f31c2</a>',
      ],
      'Planbord, Keizersgracht 520, 1017 EK Amsterdam',
    ),
    code: null,
    links: { accepteren: 'https://planbord.test/i/9f31c2', weigeren: null },
  },
  {
    name: 'none, pt: support ticket',
    subject: '[Chamado 482117] Não recebo o código de verificação',
    text: 'Olá, Rafael.\n\nRecebemos sua mensagem e responderemos em até 2 dias úteis. Guarde o número do protocolo:\n\n482117\n\nEquipe Tucanopay\n0800 555 0134',
    code: null,
  },
];
