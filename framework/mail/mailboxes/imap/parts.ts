/** A mail's MIME parts as they were sent, byte for byte, which is what IMAP serves (RFC 2045 and 2046). */

export interface MimePart {
  /** With the empty line that ends it. */
  header: string;
  body: string;
  fields: Field[];
  type: string;
  subtype: string;
  parameters: [string, string][];
  children?: MimePart[];
  /** The mail that it holds, if it is one. */
  message?: MimePart;
}

interface Field {
  name: string;
  /** Unfolded. */
  value: string;
  written: string;
}

/** Past these, what is left is served as one opaque part. */
const MAX_DEPTH = 30;
const MAX_PARTS = 1000;

export function headerFieldOf({ fields }: Pick<MimePart, 'fields'>, name: string): string | undefined {
  return fields.find((field) => field.name === name)?.value;
}

/** `text/plain; charset="utf-8"` */
export function withParameters(value = ''): { value: string; parameters: [string, string][] } {
  const text = value.slice(0, 20_000);
  const parameters = [...text.matchAll(/;\s*([^\s=;"]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"?|([^;]*))/gs)].map(
    ([, name = '', quoted, bare = '']): [string, string] => [
      name.toLowerCase(),
      quoted?.replace(/\\(.)/gs, '$1') ?? (bare.split(' (')[0] ?? '').trim(),
    ],
  );
  return { value: /^[^\s;(]*/.exec(text)?.[0].toLowerCase() ?? '', parameters };
}

function sectionsOf(body: string, boundary: string): string[] {
  const sections: string[] = [];
  const text = `\r\n${body}`;
  const mark = `\r\n--${boundary}`;
  let start: number | undefined;
  for (let at = text.indexOf(mark); at >= 0 && sections.length <= MAX_PARTS; at = text.indexOf(mark, at + 2)) {
    const rest = /^(--)?[ \t]*(?:\r\n|$)/.exec(text.slice(at + mark.length, at + mark.length + 200));
    if (!rest) continue;
    if (start !== undefined) sections.push(text.slice(start, Math.max(at, start)));
    if (rest[1]) return sections;
    start = at + mark.length + rest[0].length;
  }
  return start === undefined ? sections : [...sections, text.slice(start)];
}

export function parsePart(text: string, usualType = 'text/plain', depth = 0, budget = { parts: MAX_PARTS }): MimePart {
  const gap = text.startsWith('\r\n') ? -2 : text.indexOf('\r\n\r\n');
  const header = gap === -1 ? text : text.slice(0, gap + 4);
  const fields = header.split(/(?<=\n)(?![ \t])/).flatMap((written): Field | [] => {
    const colon = written.indexOf(':');
    const value = written.slice(colon + 1).replaceAll('\r\n', '');
    // `trim` would take the byte 0xA0 off the end of a UTF-8 letter.
    const trimmed = value.slice(
      value.search(/[^ \t]|$/),
      value.length - (/[ \t]*$/.exec(value.slice(-100))?.[0].length ?? 0),
    );
    return colon > 0 ? { name: written.slice(0, colon).trim().toLowerCase(), value: trimmed, written } : [];
  });
  const declared = withParameters(headerFieldOf({ fields }, 'content-type'));
  const [type = '', subtype = ''] = (/^[^/]+\/[^/]+$/.test(declared.value) ? declared.value : usualType).split('/');
  const part: MimePart = {
    header,
    body: text.slice(header.length),
    fields,
    type,
    subtype,
    parameters: declared.parameters,
  };
  const isMail = type === 'message' && subtype === 'rfc822';
  if (type !== 'multipart' && !isMail) return part;

  const boundary = declared.parameters.find(([name]) => name === 'boundary')?.[1];
  const sections = isMail ? [part.body] : boundary ? sectionsOf(part.body, boundary) : [];
  if (sections.length === 0) return { ...part, type: 'text', subtype: 'plain' };
  if (depth >= MAX_DEPTH || (budget.parts -= sections.length) < 0)
    return { ...part, type: 'application', subtype: 'octet-stream' };
  const inner = sections.map((section) =>
    parsePart(section, subtype === 'digest' ? 'message/rfc822' : 'text/plain', depth + 1, budget),
  );
  return isMail ? { ...part, message: inner[0] as MimePart } : { ...part, children: inner };
}

/** The part with a number such as 2.1. A mail that is not multipart is its own part 1. */
export function partAt(mail: MimePart, numbers: number[]): MimePart | undefined {
  let siblings: MimePart[] | undefined = mail.children ?? [mail];
  let part: MimePart | undefined = mail;
  for (const number of numbers) {
    part = siblings?.[number - 1];
    siblings = part?.message ? (part.message.children ?? [part.message]) : part?.children;
  }
  return part;
}
