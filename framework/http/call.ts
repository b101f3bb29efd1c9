import { decode } from '../support/text.js';
import type { RawCall } from './service-calls.js';
import type { HttpCall } from './types.js';

const calls = new WeakSet<object>();

export function isCall(value: unknown): value is HttpCall {
  return calls.has(value as object);
}

export function fieldsOf(entries: Iterable<[string, string]>): Record<string, string> {
  const fields = new Map<string, string>();
  for (const [name, value] of entries) fields.set(name, fields.has(name) ? `${fields.get(name)},${value}` : value);
  return Object.fromEntries(fields);
}

export function jsonIn(text: string): unknown {
  try {
    return text ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

export function textOf(body: Buffer, contentType = ''): string {
  return decode(body, /charset="?([\w-]+)/i.exec(contentType)?.[1]);
}

export const isForm = (contentType = ''): boolean => /x-www-form-urlencoded/i.test(contentType);

/** Of a multipart form, a file gives its name. */
export function formEntries({ headers, text, json }: Pick<HttpCall, 'headers' | 'text' | 'json'>): [string, string][] {
  const type = headers['content-type'] ?? '';
  // Some clients label whatever they send as a form.
  if (isForm(type)) return json === undefined ? [...new URLSearchParams(text)] : [];
  const boundary = /^multipart\/form-data.*boundary="?([^";]+)/i.exec(type)?.[1];
  return (boundary ? `\r\n${text}`.split(`\r\n--${boundary}`) : []).flatMap((part): [string, string][] => {
    const header = part.slice(0, Math.max(part.indexOf('\r\n\r\n'), 0));
    const [name, file] = ['name', 'filename'].map((key) =>
      new RegExp(`; *${key}=(?:"([^"]*)"|([^;\\s]+))`, 'i').exec(header),
    );
    return name ? [[name[1] ?? name[2] ?? '', file ? (file[1] ?? file[2] ?? '') : part.slice(header.length + 4)]] : [];
  });
}

export function callFrom({ method, url, headers, body }: RawCall): HttpCall {
  const { pathname: path, searchParams } = new URL(url);
  const text = textOf(body, headers['content-type']);
  const json = jsonIn(text);
  const form = fieldsOf(formEntries({ headers, text, json }));
  return withParams(
    { method, url, path, params: {}, query: fieldsOf(searchParams), headers, body, text, json, form },
    {},
  );
}

export function withParams(call: HttpCall, params: Record<string, string>): HttpCall {
  const made = { ...call, params };
  calls.add(made);
  return made;
}
