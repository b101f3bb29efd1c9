import { randomInt } from 'node:crypto';
import { domainToUnicode } from 'node:url';

/** No vowels, so a token spells no word, and no digits, so it never looks like a one-time code. */
const LETTERS = 'bcdfghjklmnpqrstvwxz';
const SERVER_LETTERS = 7;
const SCENARIO_LETTERS = 5;
const TOKEN = new RegExp(`-([${LETTERS}]{${SERVER_LETTERS + SCENARIO_LETTERS}})(?:\\+[^@\\s]{0,64})?"?@`, 'i');

/**
 * A setup test's token starts with one of these, by its rank. So any server can tell such an address, also the server of
 * another worker or of a later run.
 */
const SETUP_LETTERS = LETTERS.slice(-4);
const OTHER_LETTERS = LETTERS.slice(0, -4);

/** Where a scenario's project stands among Playwright's projects. */
export interface Standing {
  /** How many projects must have finished before it. */
  rank: number;
  /** Another project depends on it. */
  isSetup: boolean;
}

export const INDEPENDENT: Standing = { rank: 0, isSetup: false };

/** Makes tokens that never repeat on one server, and start with random letters that set servers and runs apart. */
export function tokenSource(): () => string {
  const anyOf = (letters: string): string => letters.charAt(randomInt(letters.length));
  const server = Array.from({ length: SERVER_LETTERS }, (_, at) => anyOf(at ? LETTERS : OTHER_LETTERS)).join('');
  let count = 0;
  return () => {
    const digits = (count++).toString(LETTERS.length).padStart(SCENARIO_LETTERS, '0').slice(-SCENARIO_LETTERS);
    return server + [...digits].map((digit) => LETTERS[parseInt(digit, LETTERS.length)]).join('');
  };
}

/** The token of the scenario whose address is in `text`. A fixed address has none. */
export function tokenIn(text: string): string | undefined {
  return TOKEN.exec(text)?.[1]?.toLowerCase();
}

export function tokenFor({ rank, isSetup }: Standing, token: string): string {
  return isSetup ? SETUP_LETTERS.charAt(Math.min(rank, SETUP_LETTERS.length - 1)) + token.slice(1) : token;
}

/** A setup test made the address before a scenario of this standing began, so the application can still have it. */
export function isFromSetup(address: string, { rank }: Standing): boolean {
  return [...SETUP_LETTERS.slice(0, rank)].some((letter) => tokenIn(address)?.startsWith(letter));
}

/** The two are one address, or were made from the same name. */
export function areNamesakes(a: string, b: string): boolean {
  const withoutToken = (address: string): string => normalAddress(address).replace(`-${tokenIn(address)}`, '-');
  return withoutToken(a) === withoutToken(b);
}

/** The form in which two spellings of one address are equal. */
export function normalAddress(address: string): string {
  const unquoted = address.trim().replace(/^"(.*)"(?=@[^@]*$)/, (_all, local: string) => local.replace(/\\(.)/g, '$1'));
  const text = unquoted.normalize('NFC').toLowerCase();
  return text.replace(/@([^@]*xn--[^@]*)$/, (whole, domain: string) => {
    const unicode = domainToUnicode(domain);
    return unicode ? `@${unicode}` : whole;
  });
}

export function sameAddress(a: string, b: string): boolean {
  return normalAddress(a) === normalAddress(b);
}

function slug(text: string, length: number): string {
  const plain = text.normalize('NFKD').replace(/\p{M}/gu, '');
  const words = plain.slice(0, length).match(/[a-z0-9]+/g) ?? [];
  return words.join('.');
}

/** One scenario's addresses, by name. They are ASCII, so that any application and any client accepts them. */
export class AddressBook {
  readonly #addresses = new Map<string, string>();
  readonly #handedOut = new Set<string>();
  readonly #domain: string;

  constructor(
    readonly token: string,
    domain: string,
  ) {
    this.#domain = domain;
  }

  /** The names whose address the test has seen, and so can have given to the application. */
  get names(): string[] {
    return [...this.#handedOut];
  }

  owns(address: string): boolean {
    return tokenIn(address) === this.token;
  }

  knows(name: string): boolean {
    return this.#handedOut.has(normalAddress(name));
  }

  handOut(name: string): string {
    this.#handedOut.add(normalAddress(name));
    return this.lookUp(name);
  }

  lookUp(name: string): string {
    const key = normalAddress(name);
    let address = this.#addresses.get(key);
    if (!address) {
      const [person = '', ...tags] = key.split('+');
      const tag = slug(tags.join(' '), 16);
      const spell = (number: number): string =>
        `${slug(person, 28) || 'user'}${number > 1 ? `.${number}` : ''}-${this.token}${tag && `+${tag}`}@${this.#domain}`;
      const taken = new Set(this.#addresses.values());
      let number = 1;
      while (taken.has(spell(number))) number++;
      address = spell(number);
      this.#addresses.set(key, address);
    }
    return address;
  }
}

/** As at most providers, mail to `support+7@shop.test` is in the mailbox of `support@shop.test`. */
export function mailboxOf(address: string): string {
  return normalAddress(address).replace(/(?<=.)\+[^@]*(?=@[^@]*$)/, '');
}
