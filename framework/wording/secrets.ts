import { createHash, randomBytes } from 'node:crypto';
import { stripVTControlCharacters } from 'node:util';
import type { Fingerprint } from '../record/words.js';
import { MASK } from './formatter.js';

/** A shorter line of a secret, such as the `{` of a key file, is no secret by itself. */
const MIN_LINE_LENGTH = 4;

const jsonEscaped = (text: string): string => JSON.stringify(text).slice(1, -1);
const markupEscaped = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

function escapesOf(text: string): string[] {
  const wellFormed = Buffer.from(text).toString();
  const attribute = markupEscaped(text).replaceAll('"', '&quot;');
  return [
    text,
    jsonEscaped(text),
    jsonEscaped(jsonEscaped(text)),
    // As `expect` prints a string, and as a locator or a line of source does.
    text.replace(/["\\]/g, '\\$&'),
    jsonEscaped(text).replaceAll('\\"', '"').replaceAll("'", "\\'"),
    // Between the quotes of CSV and of SQL.
    text.replaceAll('"', '""'),
    text.replaceAll("'", "''"),
    encodeURIComponent(wellFormed),
    encodeURI(wellFormed),
    new URLSearchParams({ _: wellFormed }).toString().slice(2),
    markupEscaped(text),
    attribute,
    ...['&#39;', '&#x27;', '&apos;'].map((apostrophe) => attribute.replaceAll("'", apostrophe)),
    text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'),
    text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'),
  ];
}

/** The ways in which a secret can be written in an error, an address or a page. None is empty or only white space. */
export function spellingsOf(secret: string): string[] {
  if (!secret.trim()) return [];
  if (/^[\w-]+$/.test(secret)) return [secret];
  const lines = secret.split(/[\r\n]+/).map((line) => line.trim());
  const forms = new Set([
    secret,
    stripVTControlCharacters(secret).trim(),
    secret.trim().replace(/\s+/g, ' '),
    ...lines.filter((line) => line.length >= MIN_LINE_LENGTH),
  ]);
  return [...new Set([...forms].flatMap(escapesOf))].filter(Boolean);
}

/** Where a secret starts, and where it ends. */
type Span = [number, number];

function masked(text: string, find: (text: string) => Span[]): string {
  // A failed `expect` colours the characters that differ, which puts escape codes in the middle of a secret.
  const plain = text.includes('\u001b') ? stripVTControlCharacters(text) : text;
  const spans = find(plain);
  if (spans.length === 0) return text;
  let result = '';
  let done = -1;
  for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
    if (start > done) result += plain.slice(Math.max(done, 0), start) + MASK;
    done = Math.max(done, end);
  }
  return result + plain.slice(done);
}

/** Replaces each spelling with `***`. Secrets that overlap or touch become one mask. */
export function maskText(text: string, spellings: Iterable<string>): string {
  return masked(text, (plain) => {
    const spans: Span[] = [];
    for (const spelling of spellings) {
      if (!spelling) continue;
      for (let at = plain.indexOf(spelling); at >= 0; at = plain.indexOf(spelling, at + 1)) {
        spans.push([at, at + spelling.length]);
      }
    }
    return spans;
  });
}

/*
 * A hint is 12 bits of the hash of a secret's first characters, then 24 bits of the hash of all of it. The first part
 * tells which lengths are worth trying at a place in a text, so the work does not grow with the number of secrets.
 */
const ANCHOR_LENGTH = 4;
const WHOLE_RANGE = 2 ** 24;
const BASE = 0x01000193;

/** The hash of every prefix of the text. That of any other piece follows from two of them. */
function prefixHashes(text: string): Int32Array {
  const hashes = new Int32Array(text.length + 1);
  for (let at = 0, hash = 0; at < text.length; at++) {
    hashes[at + 1] = hash = (Math.imul(hash, BASE) + text.charCodeAt(at)) | 0;
  }
  return hashes;
}

function powerOfBase(exponent: number): number {
  if (exponent === 0) return 1;
  const half = powerOfBase(exponent >> 1);
  return Math.imul(Math.imul(half, half), exponent % 2 ? BASE : 1);
}

function hashOf(hashes: Int32Array, start: number, length: number, power: number, bits: number): number {
  const hash = (hashes[start + length] ?? 0) - Math.imul(hashes[start] ?? 0, power);
  return Math.imul(hash, 0x9e3779b1) >>> (32 - bits);
}

function digestOf(salt: string, text: string): string {
  return createHash('sha256').update(salt).update(text, 'utf16le').digest('base64url').slice(0, 22);
}

/** One salt for the process, so that a secret that every scenario uses has one fingerprint for each worker. */
let processSalt: string | undefined;

export function fingerprintsOf(spellings: Iterable<string>): Fingerprint[] {
  const salt = (processSalt ??= randomBytes(9).toString('base64url'));
  return [...new Set(spellings)].filter(Boolean).map((spelling) => {
    const { length } = spelling;
    const hashes = prefixHashes(spelling);
    const anchor = hashOf(hashes, 0, Math.min(length, ANCHOR_LENGTH), 0, 12);
    const hint = anchor * WHOLE_RANGE + hashOf(hashes, 0, length, 0, 24);
    return { length, hint, salt, digest: digestOf(salt, spelling) };
  });
}

/** The fingerprints that share a length and a hint. */
interface Suspects {
  saltByDigest: Map<string, string>;
  /** The text that matched last, which spares a digest for each further time that it occurs. */
  known?: string;
}

interface SameLength {
  length: number;
  power: number;
  byHash: Map<number, Suspects>;
}

function isAt(text: string, start: number, length: number, suspects: Suspects): boolean {
  if (suspects.known !== undefined && text.startsWith(suspects.known, start)) return true;
  const piece = text.slice(start, start + length);
  for (const [digest, salt] of suspects.saltByDigest) {
    if (digestOf(salt, piece) !== digest) continue;
    suspects.known = piece;
    return true;
  }
  return false;
}

/** Masks what {@link maskText} would, knowing only the fingerprints, in a time linear in the length of the text. */
export function createMasker(fingerprints: Iterable<Fingerprint>): (text: string) => string {
  const anchors = new Map<number, (SameLength[] | undefined)[]>();
  for (const { length, hint, salt, digest } of fingerprints) {
    const width = Math.min(length, ANCHOR_LENGTH);
    const byAnchor = anchors.get(width) ?? Array.from<SameLength[] | undefined>({ length: 2 ** 12 });
    anchors.set(width, byAnchor);
    const groups = (byAnchor[Math.floor(hint / WHOLE_RANGE)] ??= []);
    let group = groups.find((other) => other.length === length);
    if (!group) groups.push((group = { length, power: powerOfBase(length), byHash: new Map() }));
    const suspects = group.byHash.get(hint % WHOLE_RANGE) ?? { saltByDigest: new Map() };
    group.byHash.set(hint % WHOLE_RANGE, suspects);
    suspects.saltByDigest.set(digest, salt);
  }
  if (anchors.size === 0) return (text) => text;

  const find = (text: string): Span[] => {
    const spans: Span[] = [];
    const hashes = prefixHashes(text);
    for (const [width, byAnchor] of anchors) {
      const anchorPower = powerOfBase(width);
      for (let start = 0; start + width <= text.length; start++) {
        const groups = byAnchor[hashOf(hashes, start, width, anchorPower, 12)];
        if (!groups) continue;
        for (const { length, power, byHash } of groups) {
          const suspects = start + length <= text.length && byHash.get(hashOf(hashes, start, length, power, 24));
          if (suspects && isAt(text, start, length, suspects)) spans.push([start, start + length]);
        }
      }
    }
    return spans;
  };
  return (text) => masked(text, find);
}
