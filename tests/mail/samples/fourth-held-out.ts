// Model-written and model-labelled from the docs alone, after the design was fixed.
import type { Sample } from './sample.js';

const layout = (preheader: string, body: string, footer: string) =>
  `<!doctype html><html><head><meta charset="utf-8"><style>.pre{display:none;max-height:0;overflow:hidden}.foot{font-size:12px;color:#888}.btn{background:#245;color:#fff;padding:12px 20px}.big{font-size:30px;font-weight:700;letter-spacing:5px}</style></head><body><div class="pre">${preheader}&nbsp;&zwnj;&nbsp;&zwnj;</div><table role="presentation" width="100%"><tr><td align="center"><table role="presentation" width="600"><tr><td style="padding:24px;font-size:15px">${body}</td></tr><tr><td class="foot">${footer}</td></tr></table></td></tr></table></body></html>`;

const button = (href: string, label: string) =>
  `<table role="presentation"><tr><td><a class="btn" href="${href}" target="_blank">${label}</a></td></tr></table>`;

export const FOURTH_HELD_OUT_SET: Sample[] = [
  {
    name: 'en: user pool default, one line',
    subject: 'Finish creating your Tarnwick account',
    html: 'The confirmation code for your new account is 730418.',
    code: '730418',
  },
  {
    name: 'en: identity server, text and HTML',
    subject: 'Sign-in to Orlop Portal',
    text: 'Somebody is signing in to Orlop Portal as ann.\n\nAccess code: 095217\n\nIt stops working after 300 seconds. If this was not you, tell your administrator.',
    html: '<html><body><p>Somebody is signing in to Orlop Portal as ann.</p><p>Access code: <b>095217</b></p><p>It stops working after 300 seconds. If this was not you, tell your administrator.</p></body></html>',
    code: '095217',
  },
  {
    name: 'en: code in subject and preheader, device details',
    subject: '618203 is your Pellmark login code',
    html: layout(
      'Enter 618203 to get back to your boards',
      '<h1>Welcome back</h1><p>Type this into the tab where you started:</p><div class="big">618203</div><p>Requested from Firefox 141 on Windows 11, 203.0.113.48, on 14 March 2026 at 09:42 UTC.</p><p>Not you? <a href="https://pellmark.test/security">Secure your account</a>.</p>',
      'Pellmark Inc., 2280 Alder Street, Suite 410, Portland, OR 97205 · <a href="https://pellmark.test/privacy">Privacy</a>',
    ),
    code: '618203',
    links: {
      'Secure your account': 'https://pellmark.test/security',
      Privacy: 'https://pellmark.test/privacy',
      Unsubscribe: null,
    },
  },
  {
    name: 'en: magic link with a code as the fallback',
    subject: 'Log in to Quillfern',
    html: '<h2>Your way in</h2><p>One click signs you in:</p><p><a href="https://auth.quillfern.test/verify?token=pkce_8f31c07ab2&amp;type=magiclink">Log in</a></p><p>On another device? Enter this code there instead: 274906</p>',
    code: '274906',
    links: { 'Log in': 'https://auth.quillfern.test/verify?token=pkce_8f31c07ab2&type=magiclink' },
  },
  {
    name: 'en: bank payment approval',
    subject: 'Approve your card payment',
    text: 'Dear Ms Archer,\n\nTo approve the payment of GBP 1,249.00 to FENWAY CYCLES with your card ending 4471, use one-time passcode 80352614.\n\nWe will never ring you to ask for it. If you do not recognise this payment, call 0345 496 0182.\n\nHallowmere Bank plc, 18 Corn Row, Leeds LS1 4AB. Registered in England no. 04417826.',
    code: '80352614',
  },
  {
    name: 'en: workspace, letters and digits with a hyphen',
    subject: 'Confirm your address for Huddlewick',
    html: layout(
      'One step left',
      '<h1>Nearly there</h1><p>Here is the confirmation code. Put it in the browser window you left open and we will set up your workspace.</p><table width="100%"><tr><td style="background:#f4f4f4;font-size:32px;text-align:center">K7Q-M2X</td></tr></table><p>Did not ask for it? Nothing happens if you do nothing.</p>',
      '<a href="https://huddlewick.test/blog">Our blog</a> | <a href="https://huddlewick.test/help">Help Center</a><br>©2026 Huddlewick LLC, 515 Mercer Ave, Oakland, CA 94607',
    ),
    code: 'K7Q-M2X',
    links: { Help: 'https://huddlewick.test/help' },
  },
  {
    name: 'en: framework markdown mail with a panel',
    subject: 'Two-factor authentication',
    text: '[Ledgerling](https://ledgerling.test)\n\n# Hello Ann!\n\nUse the following code to complete your sign-in.\n\n**441870**\n\nIt is good for 10 minutes.\n\nThanks,\nLedgerling\n\n© 2026 Ledgerling. All rights reserved.',
    html: layout(
      '',
      '<a href="https://ledgerling.test">Ledgerling</a><h1>Hello Ann!</h1><p>Use the following code to complete your sign-in.</p><table class="panel"><tr><td><p><strong>441870</strong></p></td></tr></table><p>It is good for 10 minutes.</p><p>Thanks,<br>Ledgerling</p>',
      '© 2026 Ledgerling. All rights reserved.',
    ),
    code: '441870',
  },
  {
    name: 'en: one box for each digit',
    subject: 'Verify your email',
    html: layout(
      'Your verification code is inside',
      `<p>Hi Ann, enter these six digits in the Roamlet app to verify your email.</p><table><tr>${[...'359042'].map((digit) => `<td style="border:1px solid #ccc;width:40px;font-size:26px">${digit}</td>`).join('')}</tr></table><p>They expire in 15 minutes.</p>`,
      'Roamlet Pty Ltd, Level 3, 88 Wharf St, Brisbane QLD 4000',
    ),
    code: '359042',
  },
  {
    name: 'en: delivery PIN beside an order number',
    subject: 'Order 5520917 arrives today',
    html: layout(
      'Between 2 pm and 4 pm',
      '<p>Your order #5520917 is on the van. The driver needs a one-time PIN to hand it over.</p><p>Your PIN: <strong>6184</strong></p><p>Delivering to: Ann Archer, 1407 Birch Lane, Dayton, OH 45402</p>' +
        button('https://cratewell.test/track/5520917', 'Track your parcel'),
      'Questions? Call 1-800-555-0142. <a href="https://cratewell.test/orders">Your orders</a>',
    ),
    code: '6184',
    links: { Track: 'https://cratewell.test/track/5520917', 'Your orders': 'https://cratewell.test/orders' },
  },
  {
    name: 'en: game launcher, five characters',
    subject: 'New computer on your Emberdeck account',
    text: 'ann_plays,\n\nA computer we have not seen before gave the right password for your account. To let it in you need this security code:\n\nR8TWD\n\nLocation of the request: Lyon, France (198.51.100.23)\n\nIf it was not you, change your password now:\nhttps://emberdeck.test/account/password\n\nEmberdeck Games, PO Box 1822, Tacoma, WA 98401',
    code: 'R8TWD',
  },
  {
    name: 'en: enterprise password reset, link and code',
    subject: 'Password reset requested',
    html: layout(
      '',
      '<p>Hi Ann,</p><p>A reset was requested for your Brindlecorp account. The button works for 1 hour.</p>' +
        button('https://id.brindlecorp.test/reset/drp4Xk92', 'Reset Password') +
        '<p>Button not working? Enter a code instead: <b>902755</b></p><p>For help, call the service desk on extension 4400.</p>',
      'Sent automatically by <a href="https://gatelark.test/">Gatelark</a>',
    ),
    code: '902755',
    links: { 'Reset Password': 'https://id.brindlecorp.test/reset/drp4Xk92' },
  },
  {
    name: 'de: shop with an imprint',
    subject: 'Bitte bestätigen Sie Ihre E-Mail-Adresse',
    html: layout(
      'Nur noch ein Schritt',
      '<p>Guten Tag Frau Archer,</p><p>mit dem folgenden Bestätigungscode schließen Sie Ihre Registrierung ab:</p><p class="big">527 381</p><p>Er ist 30 Minuten gültig. Ihre Kundennummer lautet 10448273.</p>',
      'Tannhof Versand GmbH · Lindenallee 27 · 50668 Köln · Tel. 0221 4710 233 · HRB 88214<br><a href="https://tannhof.test/impressum">Impressum</a> · <a href="https://tannhof.test/datenschutz">Datenschutz</a>',
    ),
    code: '527381',
    links: { Impressum: 'https://tannhof.test/impressum', Abmelden: null },
  },
  {
    name: 'de: insurer, TAN in plain text',
    subject: 'Ihre Anmeldung im Kundenportal',
    text: 'Sehr geehrte Frau Archer,\n\nIhre TAN für die Anmeldung am 12.05.2026 um 14:07 Uhr lautet: 846120\n\nBitte geben Sie sie an niemanden weiter.\n\nFreundliche Grüße\nNordanker Versicherung AG\nPostfach 10 22 41\n20015 Hamburg\nService: 040 3344-5500',
    code: '846120',
  },
  {
    name: 'de: app, informal, code first',
    subject: 'Dein Login bei Radlkiste',
    text: 'Hallo Ann,\n\ngib 7093 in der App ein, um dich anzumelden. Der Code läuft in 5 Minuten ab.\n\nGute Fahrt!\nRadlkiste GmbH, Neubaugasse 12, 1070 Wien',
    html: '<p>Hallo Ann,</p><p>gib <strong>7093</strong> in der App ein, um dich anzumelden. Der Code läuft in 5 Minuten ab.</p><p>Gute Fahrt!</p><small>Radlkiste GmbH, Neubaugasse 12, 1070 Wien</small>',
    code: '7093',
  },
  {
    name: 'es: table layout',
    subject: 'Verifica tu cuenta de Mercalumbre',
    html: layout(
      'Caduca en 10 minutos',
      '<h2>¡Hola, Ana!</h2><p>Introduce este código de verificación para continuar:</p><div class="big">164829</div><p>Si no has sido tú, <a href="https://mercalumbre.test/contacto">ponte en contacto con nosotros</a>.</p>',
      'Mercalumbre S.L., Calle del Olmo 41, 28012 Madrid · 910 555 214 · <a href="https://mercalumbre.test/privacidad">Política de privacidad</a>',
    ),
    code: '164829',
    links: { privacidad: 'https://mercalumbre.test/privacidad' },
  },
  {
    name: 'es: bank, a temporary key',
    subject: 'Autoriza tu transferencia',
    text: 'Estimada Ana:\n\nPara autorizar la transferencia de $3,500.00 a la cuenta con terminación 8820, ingresa la siguiente clave de un solo uso:\n\n593076\n\nFolio de la operación: 20260418\nVigencia: 3 minutos\n\nBanco Almendral, Av. Robles 1250, C.P. 06600, Ciudad de México. Tel. 55 5550 1834',
    code: '593076',
  },
  {
    name: 'fr: text and HTML, spaces before colons',
    subject: 'Votre connexion à Cabinélia',
    text: 'Bonjour Anne,\n\nVoici votre code de sécurité à 6 chiffres\u00a0: 308\u00a0774\n\nIl reste valable 15 minutes.\n\nCabinélia SAS, 14 rue des Tanneurs, 69002 Lyon',
    html: layout(
      'Valable 15 minutes',
      '<p>Bonjour Anne,</p><p>Voici votre code de sécurité à 6 chiffres&nbsp;:</p><p class="big">308&nbsp;774</p><p>Il reste valable 15 minutes.</p><p><a href="https://cabinelia.test/aide">Besoin d’aide&nbsp;?</a></p>',
      'Cabinélia SAS, 14 rue des Tanneurs, 69002 Lyon · RCS Lyon 812 447 903',
    ),
    code: '308774',
    links: { "Besoin d'aide": 'https://cabinelia.test/aide' },
  },
  {
    name: 'fr: electronic signature',
    subject: 'Signature de votre contrat n° 2026-04417',
    text: 'Madame,\n\nPour signer le contrat n° 2026-04417, saisissez le code à usage unique 72915 sur la page de signature.\n\nNotre service client répond au 09 70 55 01 28, du lundi au vendredi.\n\nMutuelle Orvanne - TSA 40012 - 75902 Paris Cedex 15',
    code: '72915',
  },
  {
    name: 'it: OTP in plain text',
    subject: 'Accesso all’area riservata',
    text: 'Gentile cliente,\n\ndi seguito il codice OTP richiesto per accedere all’area riservata: 41876203\n\nCodice cliente: 7730152\n\nMessaggio generato automaticamente.\nLucerna Energia S.p.A. - Via dei Gelsi 9, 20134 Milano - P.IVA 08844120961 - Numero verde 800 555 019',
    code: '41876203',
  },
  {
    name: 'it: table layout with a button',
    subject: 'Conferma la tua email',
    html: layout(
      'Manca pochissimo',
      '<p>Ciao Anna,</p><p>usa questo codice per attivare il tuo profilo Tavolotto:</p><h2>250691</h2><p>Oppure fai tutto con un clic.</p>' +
        button('https://tavolotto.test/attiva?t=c91e77', 'Attiva il profilo'),
      'Tavolotto S.r.l., Corso Dante 118, 10126 Torino',
    ),
    code: '250691',
    links: { Attiva: 'https://tavolotto.test/attiva?t=c91e77' },
  },
  {
    name: 'ja: plain text with rules',
    subject: '【こもれび市場】認証コードのお知らせ',
    text: '山田 杏 様\n\nこもれび市場をご利用いただきありがとうございます。\n画面に下記の認証コードをご入力ください。\n\n━━━━━━━━━━\n■認証コード\n837402\n━━━━━━━━━━\n\n有効期限：2026年6月3日 18:45\n\n株式会社こもれび市場\n〒150-0043 東京都渋谷区道玄坂2-14-8\nTEL：03-5555-0176',
    code: '837402',
  },
  {
    name: 'ja: one-time password in brackets',
    subject: 'ログイン手続きのご案内',
    html: layout(
      '',
      '<p>会員番号 20481133 のお客様</p><p>今回のワンタイムパスワードは「<b>615948</b>」です。発行から10分以内にご入力ください。</p><p>ご不明な点は<a href="https://sorakaze.test/faq">よくあるご質問</a>をご覧ください。</p>',
      'そらかぜ旅行株式会社 〒530-0001 大阪市北区梅田1-8-17',
    ),
    code: '615948',
    links: { よくあるご質問: 'https://sorakaze.test/faq' },
  },
  {
    name: 'nl: table layout',
    subject: 'Je inlogcode voor Fietsveer',
    html: layout(
      'Log binnen 10 minuten in',
      '<p>Hoi Anne,</p><p>Vul deze code in om verder te gaan:</p><p class="big">904 316</p><p>Heb je dit niet aangevraagd? <a href="https://fietsveer.test/wachtwoord">Wijzig je wachtwoord</a>.</p>',
      'Fietsveer B.V. · Havenkade 52 · 3511 AB Utrecht · KvK 64028817',
    ),
    code: '904316',
    links: { 'Wijzig je wachtwoord': 'https://fietsveer.test/wachtwoord' },
  },
  {
    name: 'nl: secure message',
    subject: 'Toegang tot uw beveiligde bericht',
    text: 'Geachte mevrouw Archer,\n\nUw eenmalige toegangscode voor het bericht over dossier 448210 is 173865.\n\nMet vriendelijke groet,\nZorgcentrum De Wilgenhof\nPostbus 2210, 8000 AE Zwolle\n038 555 01 90',
    code: '173865',
  },
  {
    name: 'pt: Brazilian shop',
    subject: 'Seu código de acesso chegou',
    html: layout(
      'Não compartilhe com ninguém',
      '<p>Olá, Ana!</p><p>Para entrar na Feirabela, digite o código abaixo:</p><table><tr><td class="big">062751</td></tr></table><p>Ele vale por 20 minutos.</p>',
      'Feirabela Ltda. · CNPJ 12.448.907/0001-35 · Av. das Acácias, 1842 · São Paulo, SP · 04538-132<br><a href="https://feirabela.test/ajuda">Central de Ajuda</a>',
    ),
    code: '062751',
    links: { Ajuda: 'https://feirabela.test/ajuda' },
  },
  {
    name: 'pt: Portuguese password recovery',
    subject: 'Recuperação da palavra-passe',
    text: 'Cara Ana,\n\nUtilize o código 5HX92B para definir uma nova palavra-passe. O pedido expira dentro de 2 horas.\n\nCom os melhores cumprimentos,\nTejolink, S.A.\nRua da Alfazema 73, 1200-109 Lisboa\nApoio ao cliente: 210 555 340',
    code: '5HX92B',
  },
  {
    name: 'en: stub text part',
    subject: 'Confirm this change',
    text: 'This message is best read as HTML.\n\nStackmoor Ltd, 9300 Canyon Road, Austin, TX 78759',
    html: layout(
      'Confirm your new payout account',
      '<p>You are changing the payout account of team 88213. Enter the verification code to confirm.</p><p style="font-family:monospace;font-size:28px"><span>713</span><span style="margin-left:10px">590</span></p><p><a href="https://stackmoor.test/support">Contact support</a> if this is a surprise.</p>',
      'Stackmoor Ltd, 9300 Canyon Road, Austin, TX 78759',
    ),
    code: '713590',
    links: { support: 'https://stackmoor.test/support' },
  },
  {
    name: 'en: OTP before its name, with a reference',
    subject: 'OTP for your Kesarpay login',
    text: 'Dear Customer,\n\n386041 is the OTP to log in to Kesarpay (Ref No. 9927). It is valid for 5 mins. Do not share it with anyone.\n\nRegards,\nTeam Kesarpay\n4th Floor, Lotus Towers, Bengaluru 560038\nToll free: 1800 555 0133',
    code: '386041',
  },
  {
    name: 'en: framework default, confirmation link',
    subject: 'Confirm your account',
    html: '<p>Welcome, ann2041@shop.test!</p><p>Your account becomes active once you follow this link:</p><p><a href="https://plotbook.test/users/confirmation?confirmation_token=zK81xq40Tn">Confirm my email</a></p>',
    code: null,
    links: { Confirm: 'https://plotbook.test/users/confirmation?confirmation_token=zK81xq40Tn', 'Log in': null },
  },
  {
    name: 'en: framework default, reset link in text',
    subject: 'Reset your password on mossgate.test',
    text: 'Someone asked for a new password for your account on mossgate.test.\n\nChoose one on this page:\n\nhttps://mossgate.test/reset/MTQ/c7k2ab-493817f0e2/\n\nAs a reminder, you sign in as: ann1987\n\nThe Mossgate team',
    code: null,
  },
  {
    name: 'en: receipt with a discount code',
    subject: 'Order #104826 confirmed',
    html: layout(
      'We are packing it now',
      '<h1>Thank you, Ann</h1><p>Order number</p><p class="big">104826</p><table><tr><td>Linen apron, SKU 77310</td><td>$42.00</td></tr><tr><td>Discount code SPRING15</td><td>-$6.30</td></tr><tr><td>Visa ending in 4242</td><td>$35.70</td></tr></table>' +
        button('https://loomhollow.test/orders/104826', 'View your order'),
      'Loomhollow, 6120 Mill Road, Madison, WI 53703 · <a href="https://loomhollow.test/">Visit our store</a>',
    ),
    code: null,
    links: { 'View your order': 'https://loomhollow.test/orders/104826', store: 'https://loomhollow.test/' },
  },
  {
    name: 'en: notice that two-step verification is on',
    subject: 'Two-step verification is now on',
    html: layout(
      'A security change on your account',
      '<p>From now on we will ask for a verification code when you sign in. Codes go to your phone ending in <b>0147</b>.</p><p>Changed on June 9, 2026 from Safari on macOS.</p>' +
        button('https://vaultlark.test/settings/security', 'Review security settings'),
      'Vaultlark, 1100 Harbor Blvd, Seattle, WA 98101',
    ),
    code: null,
    links: { Review: 'https://vaultlark.test/settings/security' },
  },
  {
    name: 'en: newsletter with an offer',
    subject: 'A little something for the weekend',
    html: layout(
      '20% off until Sunday',
      '<h1>Fresh roasts are in</h1><p>Enter this code at checkout for 20% off:</p><p class="big">BEANS20</p>' +
        button('https://click.kettlerow.test/c/8a71', 'Shop now'),
      'Kettlerow Coffee, 740 Pine St, Denver, CO 80203<br><a href="https://click.kettlerow.test/u/8a71">Unsubscribe</a>',
    ),
    code: null,
    links: {
      'Shop now': 'https://click.kettlerow.test/c/8a71',
      Unsubscribe: 'https://click.kettlerow.test/u/8a71',
      Subscribe: null,
    },
  },
  {
    name: 'de: dispatch notice',
    subject: 'Ihre Bestellung 30771845 ist unterwegs',
    text: 'Guten Tag Frau Archer,\n\nIhr Paket hat unser Lager verlassen.\n\nSendungsnummer:\n00340434718820\n\nLieferadresse:\nAnn Archer\nAhornweg 14\n04109 Leipzig\n\nWerkelhaus GmbH, Tel. 0341 555 0120',
    html: layout(
      'Zustellung voraussichtlich am Freitag',
      '<p>Ihr Paket hat unser Lager verlassen.</p><p>Sendungsnummer:<br><b>00340434718820</b></p><p>Lieferadresse:<br>Ann Archer<br>Ahornweg 14<br>04109 Leipzig</p>' +
        button('https://werkelhaus.test/sendung?nr=00340434718820&amp;plz=04109', 'Sendung verfolgen'),
      'Werkelhaus GmbH, Tel. 0341 555 0120',
    ),
    code: null,
    links: { 'Sendung verfolgen': 'https://werkelhaus.test/sendung?nr=00340434718820&plz=04109' },
  },
  {
    name: 'es: booking with a locator',
    subject: 'Tu reserva está confirmada',
    html: layout(
      'Sevilla - Valencia, 18 de julio',
      '<p>¡Buen viaje, Ana!</p><p>Tu código de reserva es:</p><p class="big">QF7L2M</p><p>Tren 4182, salida a las 08:35. Total: 64,90 €.</p>' +
        button('https://viaclara.test/reservas/QF7L2M', 'Gestionar mi reserva'),
      'Viaclara S.A., Paseo del Puerto 6, 46024 Valencia',
    ),
    code: null,
    links: { Gestionar: 'https://viaclara.test/reservas/QF7L2M' },
  },
  {
    name: 'fr: password changed',
    subject: 'Votre mot de passe a été modifié',
    text: 'Bonjour Anne,\n\nLe mot de passe de votre compte 5840217 a été modifié le 02/02/2026 à 11h20.\n\nSi ce n’est pas vous, appelez le 3949. Nos conseillers ne vous demanderont jamais votre code de sécurité.\n\nBanque Verlune, 8 quai des Saules, 44000 Nantes',
    code: null,
  },
  {
    name: 'it: invoice',
    subject: 'La fattura di aprile è disponibile',
    html: layout(
      'Scadenza 15/05/2026',
      '<p>Gentile Anna,</p><table><tr><td>Codice cliente</td><td><b>4419072</b></td></tr><tr><td>Fattura n.</td><td>260418</td></tr><tr><td>Importo</td><td>29,90 €</td></tr></table>' +
        button('https://fibralba.test/fatture/260418.pdf', 'Scarica la fattura'),
      'Fibralba S.p.A., Viale Po 212, 00198 Roma',
    ),
    code: null,
    links: { Scarica: 'https://fibralba.test/fatture/260418.pdf' },
  },
  {
    name: 'ja: order accepted',
    subject: '【つばめ書房】ご注文を承りました',
    text: '山田 杏 様\n\nご注文内容をご確認ください。\n\n注文番号：582019\n商品コード：4471903\n合計：3,080円（税込）\n\nお届け先：〒604-8006 京都市中京区下丸屋町403\n\nつばめ書房 お客様窓口 0120-555-018',
    code: null,
  },
  {
    name: 'nl: appointment',
    subject: 'Bevestig je afspraak',
    html: layout(
      'Dinsdag 7 april om 10.15 uur',
      '<p>Beste Anne,</p><p>We verwachten je op dinsdag 7 april 2026 aan de Molenstraat 114, postcode 2018 Antwerpen. Je afspraaknummer is 662014.</p><p><a href="https://oogpunt.test/a/662014/ja">Afspraak bevestigen</a> of <a href="https://oogpunt.test/a/662014/nee">Afspraak annuleren</a></p>',
      'Oogpunt Opticiens · 03 555 01 77',
    ),
    code: null,
    links: { bevestigen: 'https://oogpunt.test/a/662014/ja', annuleren: 'https://oogpunt.test/a/662014/nee' },
  },
  {
    name: 'pt: support ticket',
    subject: '[Chamado 738215] Não recebo o código de verificação',
    text: 'Olá, Ana.\n\nRecebemos a sua mensagem e responderemos em até 24 horas. O número do seu protocolo é:\n\n738215\n\nEquipe Nuvemar\nRua do Farol, 2300 - Recife, PE - CEP 50030-230\n0800 555 0164',
    code: null,
  },
];
