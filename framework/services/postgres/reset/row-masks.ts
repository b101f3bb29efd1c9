import { isCredential, maskJsonCredentials } from '../../../wording/credentials.js';
import { MASK } from '../../../wording/formatter.js';

const TABLE_OF_CREDENTIALS = /token|session|secret|credential|_keys?\b/i;
const LOOKS_RANDOM = /^[\w+/=.:$-]{20,}$/;
const FLAG_OR_TIME = /^(true|false|\d{4}-\d\d-\d\d[T\d:.+-]*)$/;

/** A secret in bytes could not be recognised, so bytes are not shown. */
export function shownValue(table: string, column: string, value: string): string {
  if (!value || FLAG_OR_TIME.test(value)) return value;
  if (isCredential(column) || (TABLE_OF_CREDENTIALS.test(table) && LOOKS_RANDOM.test(value))) return MASK;
  if (/^\\x[\da-f]*$/.test(value)) return '(bytes)';
  return maskJsonCredentials(value);
}
