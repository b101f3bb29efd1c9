/** The application makes credentials of its own, which no scenario has marked as secrets. They are known by name. */
import { MASK } from '../../wording/formatter.js';

const CREDENTIAL =
  /passw|passphrase|secret|authorization|(^|_)(token|salt|otp|pwd|sid)$|(api|private|access|session)_?key|session_?id|token_?(hash|digest)/i;
const TABLE_OF_CREDENTIALS = /token|session|secret|credential|_keys?\b/i;
const LOOKS_RANDOM = /^[\w+/=.:$-]{20,}$/;
const FLAG_OR_TIME = /^(true|false|\d{4}-\d\d-\d\d[T\d:.+-]*)$/;
const JSON_TEXT = /"([^"\\]*)"(:\s*)"(?:[^"\\]|\\.)*("|$)/g;

function isCredential(name: string): boolean {
  return CREDENTIAL.test(name.replace(/(?<=[a-z])[A-Z]/g, '_$&').replaceAll('-', '_'));
}

/** A secret in bytes could not be recognised, so bytes are not shown. */
export function shownValue(table: string, column: string, value: string): string {
  if (!value || FLAG_OR_TIME.test(value)) return value;
  if (isCredential(column) || (TABLE_OF_CREDENTIALS.test(table) && LOOKS_RANDOM.test(value))) return MASK;
  if (/^\\x[\da-f]*$/.test(value)) return '(bytes)';
  return value.replace(JSON_TEXT, (pair, key: string, colon: string) =>
    isCredential(key) ? `"${key}"${colon}"${MASK}"` : pair,
  );
}
