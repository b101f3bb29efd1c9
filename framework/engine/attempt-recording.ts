import { relative, sep } from 'node:path';
import type { Page, TestInfo } from '@playwright/test';
import type { Site } from '../playwright/call-site.js';
import { isDryRun } from '../support/command-line.js';
import {
  type Entry,
  type HookEntry,
  RECORD_ATTACHMENT,
  RECORD_VERSION,
  type ScenarioRecord,
  type SourceLine,
  type Span,
  type StepEntry,
  type Story,
  type TagRecord,
  type Warning,
} from '../record/record.js';
import { configuredSecrets, type ScenarioOptions } from '../scenario/settings.js';
import { fingerprintsOf } from '../wording/fingerprints.js';
import { maskText, spellingsOf } from '../wording/secrets.js';
import { PageTroubles } from './evidence/page-troubles.js';
import { type Ledger, ledgerOf } from './verdict/ledger.js';

/** What came of a call that was marked with `expectingError()`. */
export interface ExpectedError {
  step: string;
  site: Site | undefined;
  thrown?: { error: unknown };
  checked: boolean;
}

/** The fields of a record that can hold a user's values. */
const WORDED = new Set(['text', 'plain', 'rows', 'comment', 'description', 'reason', 'title', 'message']);

const recordings = new WeakMap<TestInfo, Recording>();
const relativePaths = new Map<string, string>();

export function recordingOf(testInfo: TestInfo): Recording | undefined {
  return recordings.get(testInfo);
}

export function sourceLine(testInfo: TestInfo, site: Site | undefined): SourceLine | undefined {
  if (!site) return undefined;
  const file = relativePaths.get(site.file) ?? relative(testInfo.config.rootDir, site.file).replaceAll(sep, '/');
  relativePaths.set(site.file, file);
  return { file, line: site.line };
}

export function attachJson(testInfo: TestInfo, name: string, value: object): void {
  testInfo.attachments.push({ name, contentType: 'application/json', body: Buffer.from(JSON.stringify(value)) });
}

/** All that is known about one attempt at a scenario. It outlives the other fixtures, and ends as the record. */
export class Recording {
  readonly entries: Entry[] = [];
  readonly warnings: Warning[] = [];
  readonly expectedErrors: ExpectedError[] = [];
  /** The calls that stages made of their own async methods, until they end. */
  readonly innerCalls = new Set<{ name: string; site(): Site | undefined }>();
  /** How messages name each step, and where it was called, by Playwright's id for it. */
  readonly steps = new Map<string, { name: string; site: Site | undefined }>();
  /** Files that are still being copied into attachments. */
  readonly copies: Promise<unknown>[] = [];
  /** When each step ran. */
  readonly spans = new Map<StepEntry, Span>();
  readonly pages = new PageTroubles();
  pending?: { reason?: string };
  /** The link of the known issue that excuses the failure. */
  knownIssue?: string;
  /** The `page` fixture, if anything asked for it. */
  page?: Page;
  /** The steps, once something has asked for `given`, `when` or `then`. */
  run?: { section(title: string): void; finish(): Promise<void> };
  readonly ledger: Ledger;
  readonly #tags = new Map<string, TagRecord>();
  readonly #secrets = new Set<string>();
  #attachments = 0;
  readonly #story: Story | undefined;

  constructor(
    readonly testInfo: TestInfo,
    readonly options: ScenarioOptions,
    story: Story | undefined,
  ) {
    this.#story = story;
    this.ledger = ledgerOf(testInfo);
    recordings.set(testInfo, this);
    this.addSecrets(configuredSecrets());
  }

  addTags(tags: TagRecord[]): void {
    for (const tag of tags) this.#tags.set(tag.id, tag);
  }

  addSecrets(secrets: string[]): void {
    for (const spelling of secrets.flatMap(spellingsOf)) this.#secrets.add(spelling);
  }

  markPending(reason: string | boolean | undefined): void {
    this.pending = { reason: this.pending?.reason ?? (typeof reason === 'string' ? reason : undefined) };
  }

  mask(text: string): string {
    return this.#secrets.size ? maskText(text, [...this.#secrets]) : text;
  }

  /** A name of its own, which Playwright's reports do not hide. */
  attachmentName(title: string): string {
    return `${this.mask(title).replace(/^_+/, '')} #${++this.#attachments}`;
  }

  /** Fails the scenario for something that no step did. */
  failCheck(title: string, message: string, site: Site | undefined, role: 'failure' | 'mistake' = 'failure'): void {
    const owner: HookEntry = { kind: 'hook', title, errors: [] };
    this.entries.push(owner);
    this.ledger.errors.add(new Error(message), { origin: { scenario: site }, role, owner });
  }

  /** The same, for a scenario that is wrongly written. That is never the failure that `test.fail()` expects. */
  failForMistake(title: string, message: string, site: Site | undefined): void {
    this.failCheck(title, message, site, 'mistake');
  }

  close(): void {
    this.#numberErrors();
    this.pages.stop();
    if (this.testInfo.errors.length) for (const [entry, span] of this.spans) entry.span = span;
    const { entries, pending, warnings } = this;
    const record: ScenarioRecord = { version: RECORD_VERSION, entries, pending, story: this.#story };
    if (this.knownIssue) record.knownIssue = this.mask(this.knownIssue);
    if (isDryRun()) record.dryRun = true;
    if (this.#tags.size) record.tags = [...this.#tags.values()];
    if (warnings.length) record.warnings = warnings;
    if (this.#secrets.size) {
      record.secrets = fingerprintsOf([...this.#secrets]);
      this.#maskFields([entries, warnings, pending], false);
      this.ledger.errors.mask((text) => this.mask(text));
    }
    attachJson(this.testInfo, RECORD_ATTACHMENT, record);
  }

  #maskFields(holder: unknown, worded: boolean): void {
    if (typeof holder !== 'object' || holder === null) return;
    for (const [key, value] of Object.entries(holder)) {
      if (typeof value !== 'string') this.#maskFields(value, worded || WORDED.has(key));
      else if (worded || WORDED.has(key)) Reflect.set(holder, key, this.mask(value));
    }
  }

  /** The record refers to errors by position. What came from outside is shown at the first step that failed. */
  #numberErrors(): void {
    const { errors } = this.ledger;
    let explaining = errors.fromOutside;
    for (const entry of this.entries) {
      if (entry.kind === 'section' || !errors.of(entry).length) continue;
      entry.errors = [...new Set([...explaining, ...errors.of(entry)])].map((one) => this.testInfo.errors.indexOf(one));
      explaining = [];
    }
  }
}
