/** Calls and replies as errors, logs and the report show them: without their credentials. */
import { isUtf8 } from 'node:buffer';
import { STATUS_CODES } from 'node:http';
import { isCredential, snakeCase } from '../wording/credentials.js';
import { MASK } from '../wording/formatter.js';
import { isForm, jsonIn, textOf } from './call.js';
import type { Outcome, RawCall } from './service-calls.js';

/** A body is masked whole before it is cut, so a larger one is not shown. */
export const LARGEST_SHOWN = 256 * 1024;

const OF_HTTP =
  /cookie|credential|signature|assertion|(^|_)(auth|pass|pin|cvc|cvv2?|csc|pan|jwt|sig|hmac|tokens?|apikey|appid|code_verifier|security_code|card_?number)$|^(x_)?key$|(auth|subscription|functions|license|app|application|client|master|signing)_key$/i;
const LOOKS_SECRET =
  /\b(?:Bearer|Basic) [\w+/=.~-]{12,}|\beyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*|\b[sr]k_(?:live|test)_\w{6,}/g;
const CARD_NUMBER = /(?<![\d.])[2-6]\d{3}(?:[ -]?\d){11,12}(?!\d)/g;
const XML_VALUE = /<((?:\w{1,20}:)?(\w{1,40}))(\s[^<>]{0,300})?>[^<]+(?=<\/)/g;

function isSecretName(name: string): boolean {
  // Of `card[cvc]`, the last part tells.
  const last = snakeCase(name.replace(/\]/g, '').replace(/[[.]/g, '_'));
  return isCredential(last) || OF_HTTP.test(last);
}

function passesLuhn(number: string): boolean {
  const digits = [...number.replace(/\D/g, '')].map(Number).reverse();
  return digits.reduce((sum, digit, at) => sum + (at % 2 ? digit * 2 - (digit > 4 ? 9 : 0) : digit), 0) % 10 === 0;
}

/** Within a text: in an address, JSON, GraphQL or an XML attribute. */
const NAMED_VALUE = /(?<![\w-])([\w-]{1,40})("?\s{0,9}[:=]\s{0,9}"|=)((?<=")(?:[^"\\]|\\.)*|[^&\s"'<>#]+)/g;
const LOGIN_IN_ADDRESS = /(?<=:\/\/[^\s/:@]{0,100}:)[^\s/@]{1,200}(?=@)/g;

function shownText(text: string): string {
  const maskNamed = (_all: string, name: string, joint: string, value: string): string =>
    name + joint + (isSecretName(name) && value ? MASK : joint === '=' ? value : value.replace(NAMED_VALUE, maskNamed));
  return text
    .replace(NAMED_VALUE, maskNamed)
    .replace(LOGIN_IN_ADDRESS, MASK)
    .replace(LOOKS_SECRET, MASK)
    .replace(CARD_NUMBER, (number) => (passesLuhn(number) ? `${MASK}${number.slice(-4)}` : number));
}

/** A copy of a JSON value, or of what a test expects of one. */
export function shownValue(name: string, value: unknown, depth = 0): unknown {
  if (isSecretName(name) && value !== null && value !== '' && typeof value !== 'boolean') return MASK;
  if (value instanceof RegExp) return String(value);
  if (typeof value !== 'object' || value === null) {
    const text = shownText(String(value));
    return text === String(value) ? value : text;
  }
  if (depth > 50) return '...';
  if (Array.isArray(value)) return value.map((item) => shownValue('', item, depth + 1));
  // In `{ name: 'password', value: ... }`, the name stands beside its value.
  const { name: beside, key: keyBeside = beside } = value as Record<string, unknown>;
  const nameOf = (key: string): string => (key === 'value' && typeof keyBeside === 'string' ? keyBeside : key);
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, shownValue(nameOf(key), item, depth + 1)]),
  );
}

function shownFields(encoded: string, joint: string): string {
  const fields = new URLSearchParams(encoded);
  const isOAuth = ['grant_type', 'client_id', 'state'].some((name) => fields.has(name));
  return [...fields]
    .map(([name, value]) => `${name}=${isOAuth && name === 'code' ? MASK : String(shownValue(name, value))}`)
    .join(joint);
}

/** The host is left out where it is the service's own. */
export function headline({ method, url }: Pick<RawCall, 'method' | 'url'>): string {
  const { origin, pathname, search } = new URL(url);
  const isOwn = /^http:\/\/(127\.0\.0\.1|localhost|\[::1\]):/.test(origin);
  return `${method} ${isOwn ? '' : origin}${shownText(pathname)}${search && `?${shownFields(search, '&')}`}`;
}

export function shownBody(body: Buffer, contentType: string | undefined, size = body.length): string {
  if (size === 0) return '';
  const isText =
    !/multipart\//i.test(contentType ?? '') &&
    (isUtf8(body) || /charset=/i.test(contentType ?? '')) &&
    !body.includes(0);
  if (size > LARGEST_SHOWN || !isText) return `(${size} bytes${contentType ? ` of ${contentType.split(';')[0]}` : ''})`;
  const text = textOf(body, contentType);
  const json = jsonIn(text);
  // Parsing rounds a long number, so it is shown as text.
  const exact =
    json === undefined
      ? json
      : (jsonIn(text.replace(/"(?:[^"\\]|\\.)*"|(-?\d{16,}(?:\.\d+)?)/g, (all, long) => (long ? `"${all}"` : all))) ??
        json);
  if (exact !== undefined) return JSON.stringify(shownValue('', exact), null, 2);
  if (isForm(contentType) || /^[\w.%[\]-]{1,60}=\S*$/.test(text)) return shownFields(text, '\n');
  return shownText(text).replace(XML_VALUE, (all, tag: string, name: string, attributes = '') =>
    isSecretName(name) ? `<${tag}${attributes}>${MASK}` : all,
  );
}

function shownMessage(first: string, headers: Record<string, string | string[]>, body: Buffer, size?: number): string {
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${String(shownValue(name, String(value)))}`);
  return [first, ...lines, '', shownBody(body, headers['content-type']?.toString(), size)].join('\n').trimEnd();
}

export function shownOutcome(outcome: Outcome | undefined): string {
  if (outcome?.kind === 'replied') return `${outcome.status} ${STATUS_CODES[outcome.status] ?? ''}`.trim();
  if (!outcome) return 'no reply';
  return outcome.kind === 'dropped' ? 'connection dropped' : 'no reply, and the caller gave up';
}

export function shownExchange(call: RawCall, outcome: Outcome | undefined): string {
  const request = shownMessage(headline(call), call.headers, call.body);
  const reply =
    outcome?.kind === 'replied'
      ? shownMessage(shownOutcome(outcome), outcome.headers, outcome.body, outcome.size)
      : `(${shownOutcome(outcome)})`;
  return `${request}\n\n${reply}\n`;
}
