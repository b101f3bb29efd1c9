/** The application has credentials of its own, which no scenario has marked as secrets. They are known by name. */
import { MASK } from './formatter.js';

const CREDENTIAL =
  /passw|passphrase|secret|authorization|(^|_)(token|salt|otp|pwd|sid)$|(api|private|access|session)_?key|session_?id|token_?(hash|digest)/i;
const JSON_TEXT = /"([^"\\]*)"(:\s*)"(?:[^"\\]|\\.)*("|$)/g;

export function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z])[A-Z]/g, '_$&').replaceAll('-', '_');
}

export function isCredential(name: string): boolean {
  return CREDENTIAL.test(snakeCase(name));
}

/** Also in JSON that is cut short. */
export function maskJsonCredentials(text: string): string {
  return text.replace(JSON_TEXT, (pair, key: string, colon: string) =>
    isCredential(key) ? `"${key}"${colon}"${MASK}"` : pair,
  );
}
