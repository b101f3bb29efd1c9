/** The words that tell a reader what a number in a mail is: in the report's eight languages, and a few more. */

/** Whole words. Scripts without spaces have no edges to respect. */
const words = (list: string): string =>
  String.raw`(?<![\p{sc=Latin}\p{sc=Cyrillic}])(?:${list.trim().replace(/\s*\n\s*/g, '|')})(?![\p{sc=Latin}\p{sc=Cyrillic}])`;
const pattern = (source: string, flags = ''): RegExp => new RegExp(source, `iu${flags}`);

const ONE_TIME = String.raw`one[- ]time|single[- ]use|temporary|verification|security|authentication|sign[- ]?in|log[- ]?in`;

/** A name for a code. German and Dutch join theirs to the word before. */
export const CODE = pattern(
  `${words(String.raw`
    \p{sc=Latin}{0,30}codes?|c[oó]digos?|codic[ei]|codi|t?otp|\p{sc=Latin}?pin(?:[- ]?(?:code|number|nummer))?|m?tan|tokens?
    (?:${ONE_TIME}) (?:pass(?:word|phrase)|key|number)|(?:\d|four|five|six|seven|eight)[- ]digit number|(?:these|following) (?:\d |four |five |six |eight )?digits
    einmal-?(?:passwort|kennwort)|verifizierungsnummer|mot de passe (?:à usage unique|temporaire)|jeton
    clave|contraseña (?:temporal|de un solo uso)|password (?:monouso|temporanea)|senha (?:temporária|de uso único)
    eenmalig wachtwoord|\p{sc=Latin}{0,20}(?:kod(?:e|en|u|unuz|em)?|kód|koodi(?:si|a)?)|код\p{sc=Cyrillic}{0,3}|mã`)}` +
    '|コード|(?:認証|確認|暗証)番号|認証キー|ワンタイム ?パス(?:ワード)?|仮パスワード|[验驗][证證][码碼]|校验码|代码|动态码|인증 ?번호|코드|κωδικ|קוד|رمز|कोड|รหัส',
  'g',
);

/** The end of a name for a code that is no one-time code. */
export const OTHER_CODE = pattern(
  String.raw`(?:(?<!\p{L})(?:promo\p{L}*|discount|coupon|offer|referral|reference|course|class|project|phishing|(?:booking|reservation|order|flight) confirmation|post(?:al)?|zip|area|country|dial(?:l?ing)?|error|fehler|fout|status|exit|response|reason|qr|bar|sort|bank|swift|bic|tax|source|dress|product|item|artikel|tracking|booking|reservation|buchungs|reserverings|order|customer|client|kunden|rabatt|aktions|kortings|actie|uni|de|en|vs|studio|leet)[- ]?codes?|(?:api|access|deploy|personal) tokens?|(?:code|c[oó]digo|codice)s? (?:d[eiao] |d')?(?:promo\p{L}*|postal|postale|r[ée]duction|descuento|desconto|sconto|fiscale|cliente?|erreur|errore?|erro|suivi|seguimiento|rastre\p{L}+|r[ée]serva\p{L}*|prenotazione|parrainage|qr|barres|barras|ape|naf|of conduct|review|owners?|scanning|coverage))$|(?:クーポン|エラー|商品|QR|バー|プロモーション|割引)コード$|промокод$`,
);
/** A code to keep or to hand on. It counts only in a mail that has no other. */
export const GIFT_CODE = pattern(`${words('voucher|gift|gutschein\\p{L}*|cadeau\\p{L}*|regalo|presente')}|ギフト`);
export const DISCOUNT = pattern(
  `\\d ?%|${words('off|discount|checkout|sale|free shipping|rabatt|réduction|remise|descuento|desconto|sconto|korting')}|割引`,
);

/** What a mail with a code is about. */
export const PURPOSE = pattern(
  String.raw`verif|vérif|authenti|autentic|sign[- ]?in|log[- ]?in|two[- ](?:step|factor)|2fa|identity|passwor|reset|activat|bestätigen|anmeld|aktivier|connexion|connecter|mot de passe|iniciar sesi|contraseña|acced|senha|acess|inlog|wachtwoord|bevestigen|confirm (?:your|it|that|this)|認証|ログイン|本人確認|(?:valid for|expires? in) \d+ min`,
);

/** What a mail is about that has a code to quote, and none to type: an order, a parcel, a journey or a payment. */
export const DEALINGS = pattern(
  String.raw`order|parcel|package|shipp|deliver|book(?:ing|ed)|itinerar|check-?in|appointment|\btotal|\p{Sc}|reserv|flight|ticket|receipt|invoice|payment|bestell|paket|sendung|buchung|rechnung|zahlung|commande|colis|livraison|réserv|billet|factur|paiement|pedido|paquete|envío|vuelo|pago|ordine|pacco|spedi|prenot|pagament|fattura|pakket|boeking|betaling|encomenda|entrega|fatura|注文|予約|発送|配送|支払`,
);

/** What is said only of a code that is typed once. */
export const ONE_TIME_TRAIT = pattern(
  `${PURPOSE.source}|one[- ]time|\\botp\\b|security code|expir|\\bvalid\\b|\\benter\\b|share|approve|einmal|gültig|eingeben|sicherheits|freigabe|saisi|valable|sécurité|\\bclave\\b|\\bm?tan\\b|caduca|introdu|un solo uso|segur|válid|scade|inserisci|monouso|sicurezza|geldig|eenmalig|\\bdigite|uso único|有効|入力|ワンタイム`,
);

/** Before "code", these do not say which kind it is. */
export const ARTICLE = pattern(
  `${words(String.raw`
    the|this|that|an?|your|following|digit|new|use|de[nr]|diese[nr]|folgenden?|ihr(?:en)?|dein(?:en)?|le|ce|votre|ton
    el|este|tu|su|il|questo|tuo|suo|de|deze|je|uw|o|seu`)} $`,
);

/** Words that show a mail to be in a language whose names for a code are all known here. */
export const KNOWN_LANGUAGE = pattern(
  `${words('the|your?|thanks?|ihre?|deine?|und|votre|vous|para|gracias|grazie|tuo|tua|uw|jouw|het|você|seu|sua')}|[ぁ-ん]`,
);

/** Directly before a code, these tell the reader to type it. */
export const TYPE_IT = pattern(
  `${words(String.raw`
    enter|type(?: (?:this |it )?in)?(?: instead)?|input|paste|use|gib|geben sie|verwende|saisis(?:sez)?|entrez?|tapez?|utilisez?
    introdu(?:ce|zca|za)|ingres[ae]|usa|inserisci|digit[ae]|insira|voer|vul|gebruik`)}(?: this| the following)?[ :]*$`,
);

const IS = 'is|are|ist|lautet|est|es|è|é|luidt|är|er|on|to|je';
/** In Romance languages, a one-time code's kind follows its name. */
const KIND_AFTER = String.raw`à usage unique|de un solo uso|de uso único|monouso|confidentiel|secret|d[ei] (?:v[eé]rifica|s[ei][cg]ur|sécur|conf[ie]rma|acc?ess?o|connexion)\p{L}*`;
/** All that may stand between a code's name and the code. */
export const JOINER = pattern(
  String.raw`^(?:[^\p{L}\p{N}.!?,。©\ufffc]|${words(`${IS}|below|here|now|as follows|the following|suivant|siguiente|seguente|seguinte|${KIND_AFTER}`)}|は|[为是為은는]|(?:以下|下記|次)の(?:通り|とおり)です。?)*$`,
);
/** The end of words that lead up to a value, as "for Acme is" does. */
export const LEADS_UP = pattern(String.raw`(?:${words(IS)}|は|[为是]|[:=→])[^\p{L}\p{N}]*$`);
/** How the words after a code start, when they go on to name it. */
export const NAMES_IT = pattern(
  String.raw`^[^\p{L}\p{N}.!?,\n]*(?:${words(`${IS}|as|als|comme|como|come|(?:use|enter|gebruik|verwende) (?:this|deze|diesen)`)}|[がは是]|[-–—:|] )`,
);

/** A sentence that warns about a code, and brings none. */
export const WARNING = pattern(
  `${words(String.raw`
    not|never|didn't|don't|nicht|nie(?:mals|mandem)?|pas|jamais|no|nunca|non|mai|não|niet|nooit`)}|心当たり`,
);

const NUMBER_OF = String.raw`number|no|nr|num|n[°º]|n\.º|id|ref|reference|référence|referenz|referencia|referência|riferimento|kenmerk|\p{L}{0,30}nummer|num[eé]ro|número|номер`;
const THING = String.raw`
  order|invoice|ticket|case|account|customer|member(?:ship)?|booking|reservation|receipt|transaction|shipment|parcel|package|tracking
  policy|claim|request|issue|build|run|job|flight|room|version|port|device|card|sku|isbn|iban|vat|hrb|kvk|siren|siret|rcs|cnpj|nif|cif|p\. ?iva
  bestellung|auftrag|rechnung|konto|sendung|commande|facture|compte|colis|dossier|pedido|factura|fatura|cuenta|conta|encomenda
  protocolo|chamado|vorgang|pratica|ordine|fattura|bestelling|factuur|zamówieni\p{L}|заказ\p{L}?|tilau\p{L}+|beställning|ordre|sipariş\p{L}*`;
const TAIL = String.raw`(?:[^\p{L}\p{N},!?]|${words(IS)}|は){0,12}$`;

/** "Order number:" names what follows, whatever else the sentence says. */
export const NUMBER_LABEL = pattern(
  String.raw`(?:${words(NUMBER_OF)}(?: (?:d[eiao]l?|d'|du|of|for|van) ?\p{L}+(?: \p{L}+){0,2})?|番号|[号號]|번호|ending (?:in|with)|(?:registered|incorporated) in [\p{L} &]{1,30})${TAIL}|[#№] ?$`,
);
export const THING_LABEL = pattern(String.raw`(?:${words(THING)}|注文|订单)(?!\.\s)${TAIL}`);
export const NUMBER_AFTER = pattern(String.raw`^\s*(?:${words(IS)}) [\p{L} ]{0,30}${words(NUMBER_OF)}`);

export const PHONE_LABEL = pattern(
  String.raw`(?:${words(String.raw`
    (?:tele)?phone|tel|tél|t[eé]l[eé](?:phone|fono?|foon|fone)|fax|mobile?|hotline|helpline|whatsapp|call|dial|text(?: \p{L}+ to)?|sms|ext
    (?:us|support|desk|team) (?:on|at)|sent to|unter|appelez(?:-nous)?(?: au| le)?|llam\p{L}+(?: al)?|chiama(?: il)?|ligue(?: para)?|bel(?: ons op)?`)}|電話)${TAIL}`,
);

export const UNIT = pattern(
  String.raw`^ ?(?:[%\p{Sc}]|${words(String.raw`
    ms|s|sec(?:ond)?[eis]?s?|sekunden|segundos|min(?:ut(?:e|es|en|os|i))?s?|h|hrs?|hours?|stunden|heures|horas|ore|uur|days?|tagen?|jours|días|dias|giorni|dagen
    usd|eur|euros?|gbp|chf|jpy|dollars?|points?|punkte|credits?|miles|km|[kmg]b|items?|people|users|members|customers|times|digits|characters|tokens|lines`)}|[円分秒年件])`,
);

const STREET = String.raw`street|st|avenue|ave|road|rd|boulevard|blvd|parkway|pkwy|lane|ln|drive|way|square|plaza|court|place|highway|hwy|broadway`;
/** A line of a postal address. */
export const ADDRESS_LINE = pattern(
  String.raw`\d,? (?:[\p{L}\d.'-]+ ){0,4}${words(STREET)}|${words(String.raw`suite|floor|p\.? ?o\.? box|postfach|postbus|cedex|rue|calle|avenida|rua|viale|piazza`)}|(?:stra(?:ß|ss)e|str\.|weg|platz|allee|straat|gracht|laan|plein) \d|${words('via')} [\p{L} ]{1,30},? \d|〒`,
);
export const ADDRESS_LABEL = pattern(
  String.raw`(?:${words('suite|box|postfach|postbus|bp|cs|cep|cap|cp|plz|zip|postcode|apt|unit')}|〒)${TAIL}`,
);

export const YEAR_LABEL = pattern(
  String.raw`(?:©|\(c\)|${words(String.raw`
    copyright|since|seit|depuis|desde|in|de|of
    (?:jan|ene|gen|feb|f[eé]v|m[aä]r|maa|a[pbv]r|ma[yig]|mei|ju[nli]|giu|lug|aug|ao[uû]|ago|se[pt]|o[ckut]t|nov|d[eéi][cz])\p{L}{0,7}\.?(?: \d{1,2}(?:st|nd|rd|th)?)?`)}),? ?$`,
);

/** A password or a key is a code when it has a code's usual shape. */
export const PASSWORD_IS = pattern(String.raw`${words('passwor[dt]|kennwort|пароль|key')}(?: is)?[\s:]*$`);

/** What a mail may say in capitals where its code would stand, or on a button under it. */
export const NO_VALUE =
  /^(NULL|NONE|UNDEFINED|(IN)?VALID|EXPIRED|READY|BELOW|HERE|ATTACHED|CODE|TOKEN|X+|TODO|ERROR|NEVER|SENT|USED|REQUIRED|MISSING|PENDING|UNKNOWN|COPY|VERIFY|CONFIRM|CONTINUE|LOGIN|SUBMIT|ACTIVATE|RESEND|IMPORTANT|WARNING|NOTE|THANKS)$/;
