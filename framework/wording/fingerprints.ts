/** Masks secrets in a process that must not be told them. */
import { createHash, randomBytes } from 'node:crypto';
import type { Fingerprint } from '../record/words.js';
import { masked, needlesOf, type SecretSpan, spanAt } from './secrets.js';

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
  return needlesOf(spellings).map(({ text: spelling, whole }) => {
    const { length } = spelling;
    const hashes = prefixHashes(spelling);
    const anchor = hashOf(hashes, 0, Math.min(length, ANCHOR_LENGTH), 0, 12);
    const hint = anchor * WHOLE_RANGE + hashOf(hashes, 0, length, 0, 24);
    return { length, hint, salt, digest: digestOf(salt, spelling), ...(whole && { whole }) };
  });
}

/** The fingerprints that share a length and a hint. */
interface Suspects {
  byDigest: Map<string, Fingerprint>;
  /** What matched last, which spares a digest for each further time that it occurs. */
  known?: { piece: string; matches: Fingerprint[] };
}

interface SameLength {
  length: number;
  power: number;
  byHash: Map<number, Suspects>;
}

function matchesOf(piece: string, suspects: Suspects): Fingerprint[] {
  if (suspects.known?.piece === piece) return suspects.known.matches;
  const matches = [...suspects.byDigest.values()].filter(({ salt, digest }) => digestOf(salt, piece) === digest);
  if (matches.length) suspects.known = { piece, matches };
  return matches;
}

/** Masks what `maskText` would, knowing only the fingerprints, in a time linear in the length of the text. */
export function createMasker(fingerprints: Iterable<Fingerprint>): (text: string) => string {
  const anchors = new Map<number, (SameLength[] | undefined)[]>();
  for (const fingerprint of fingerprints) {
    const { length, hint, digest, whole } = fingerprint;
    const width = Math.min(length, ANCHOR_LENGTH);
    const byAnchor = anchors.get(width) ?? Array.from<SameLength[] | undefined>({ length: 2 ** 12 });
    anchors.set(width, byAnchor);
    const groups = (byAnchor[Math.floor(hint / WHOLE_RANGE)] ??= []);
    let group = groups.find((other) => other.length === length);
    if (!group) groups.push((group = { length, power: powerOfBase(length), byHash: new Map() }));
    const suspects = group.byHash.get(hint % WHOLE_RANGE) ?? { byDigest: new Map() };
    group.byHash.set(hint % WHOLE_RANGE, suspects);
    suspects.byDigest.set(`${digest} ${whole}`, fingerprint);
  }
  if (anchors.size === 0) return (text) => text;

  const find = (text: string): SecretSpan[] => {
    const spans: SecretSpan[] = [];
    const hashes = prefixHashes(text);
    for (const [width, byAnchor] of anchors) {
      const anchorPower = powerOfBase(width);
      for (let start = 0; start + width <= text.length; start++) {
        const groups = byAnchor[hashOf(hashes, start, width, anchorPower, 12)];
        if (!groups) continue;
        for (const { length, power, byHash } of groups) {
          const suspects = start + length <= text.length && byHash.get(hashOf(hashes, start, length, power, 24));
          if (!suspects) continue;
          for (const { whole } of matchesOf(text.slice(start, start + length), suspects)) {
            spans.push(...spanAt(text, start, length, whole));
          }
        }
      }
    }
    return spans;
  };
  return (text) => masked(text, find);
}
