/** A string matches where it occurs, whatever the white space. A regular expression matches as it is. */
export type TextMatch = string | RegExp;

export function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

export function textMatches(text: string, wanted: TextMatch): boolean {
  if (typeof wanted !== 'string') return text.search(wanted) >= 0;
  const part = oneLine(wanted).normalize('NFC');
  const whole = oneLine(text).normalize('NFC');
  // Every text contains the empty string, and a check that cannot fail is no use.
  return part ? whole.includes(part) : !whole;
}

/** Short, and on one line, for an error message. */
export function quote(value: TextMatch, length = 160): string {
  if (typeof value !== 'string') return String(value);
  const line = oneLine(value.slice(0, length * 20));
  return JSON.stringify(line.length > length ? `${line.slice(0, length)}…` : line);
}
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

const MAX_LISTED = 10;

/** A paragraph of an error, or none if there are no items. */
export function list(title: string, items: string[]): string[] {
  const rest = items.length > MAX_LISTED ? [`and ${items.length - MAX_LISTED} more`] : [];
  return items.length ? [[title, ...items.slice(0, MAX_LISTED), ...rest].join('\n  ')] : [];
}

/** A charset that is missing or unknown counts as UTF-8. */
export function decode(bytes: Buffer, charset?: string): string {
  try {
    return new TextDecoder(charset).decode(bytes);
  } catch {
    return bytes.toString();
  }
}
