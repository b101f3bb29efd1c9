/** ENVELOPE and BODYSTRUCTURE (RFC 3501, 7.4.2). Both give a header's words as they were sent, not decoded. */
import { headerFieldOf, withParameters, type MimePart } from './parts.js';
import { nstring } from './syntax.js';

const ADDRESS_TOKEN =
  /"(?:[^"\\]|\\.)*"?|\((?:[^()\\]|\\.|\([^()]*\))*\)?|<(?:"[^"]*"|[^>"])*>?|\[[^\]]*\]?|[,:;]|[^"(<[,:;]+/gs;

const squeezed = (text: string): string => text.replace(/[ \t]+/g, ' ').replace(/^ | $/g, '');
const unquoted = (token: string): string =>
  token[0] === '"' ? token.replace(/^"|"$/g, '').replace(/\\(.)/gs, '$1') : token;

function mailboxOf(tokens: string[]): string {
  const words = tokens.filter((token) => !/^[(<]/.test(token));
  const angled = tokens.find((token) => token[0] === '<')?.replace(/^<(@[^:]*:)?|>$/g, '');
  const comment = tokens.find((token) => token[0] === '(')?.replace(/^\(|\)$/g, '');
  const name = (angled === undefined ? '' : squeezed(words.map(unquoted).join(''))) || comment;
  const address = squeezed(angled ?? words.join(''));
  if (!address && !name) return '';
  const at = address.includes('@') ? address.lastIndexOf('@') : address.length;
  return `(${nstring(name)} NIL ${nstring(unquoted(address.slice(0, at)))} ${nstring(address.slice(at + 1))})`;
}

function addressesIn(value: string): string {
  let list = '';
  let tokens: string[] = [];
  let inGroup = false;
  for (const token of [...(value.slice(0, 200_000).match(ADDRESS_TOKEN) ?? []), ';']) {
    if (token === ':' && !inGroup) {
      list += `(NIL NIL ${nstring(squeezed(tokens.map(unquoted).join('')))} NIL)`;
      inGroup = true;
    } else if (token === ',' || token === ';') {
      list += mailboxOf(tokens) + (token === ';' && inGroup ? '(NIL NIL NIL NIL)' : '');
      inGroup &&= token === ',';
    } else {
      tokens.push(token);
      continue;
    }
    tokens = [];
  }
  return list;
}

export function envelopeOf(mail: MimePart): string {
  const field = (name: string): string => nstring(headerFieldOf(mail, name));
  const addresses = (name: string): string =>
    mail.fields.flatMap((own) => (own.name === name ? addressesIn(own.value) : [])).join('');
  const from = addresses('from');
  const lists = [
    from,
    addresses('sender') || from,
    addresses('reply-to') || from,
    ...['to', 'cc', 'bcc'].map(addresses),
  ];
  const written = lists.map((list) => (list ? `(${list})` : 'NIL')).join(' ');
  return `(${field('date')} ${field('subject')} ${written} ${field('in-reply-to')} ${field('message-id')})`;
}

function parameterList(parameters: [string, string][]): string {
  return parameters.length > 0 ? `(${parameters.flat().map(nstring).join(' ')})` : 'NIL';
}

function linesIn(body: string): number {
  let lines = 0;
  for (let at = body.indexOf('\n'); at >= 0; at = body.indexOf('\n', at + 1)) lines++;
  return lines;
}

export function structureOf(part: MimePart, extended: boolean): string {
  const { type, subtype, children, message, body } = part;
  const field = (name: string): string => nstring(headerFieldOf(part, `content-${name}`));
  const disposition = withParameters(headerFieldOf(part, 'content-disposition'));
  const languages = headerFieldOf(part, 'content-language')?.match(/[\w-]+/g);
  const extension = [
    disposition.value ? `(${nstring(disposition.value)} ${parameterList(disposition.parameters)})` : 'NIL',
    languages ? `(${languages.map(nstring).join(' ')})` : 'NIL',
    field('location'),
  ];
  if (children) {
    const inner = children.map((child) => structureOf(child, extended)).join('');
    return `(${[inner, nstring(subtype), ...(extended ? [parameterList(part.parameters), ...extension] : [])].join(' ')})`;
  }
  const lacksCharset = type === 'text' && !part.parameters.some(([name]) => name === 'charset');
  const items = [
    nstring(type),
    nstring(subtype),
    parameterList(lacksCharset ? [...part.parameters, ['charset', 'us-ascii']] : part.parameters),
    field('id'),
    field('description'),
    nstring(withParameters(headerFieldOf(part, 'content-transfer-encoding')).value || '7bit'),
    body.length,
    ...(message ? [envelopeOf(message), structureOf(message, extended)] : []),
    ...(message || type === 'text' ? [linesIn(body)] : []),
    ...(extended ? [field('md5'), ...extension] : []),
  ];
  return `(${items.join(' ')})`;
}
