/**
 * This folder is all that the framework and the reports share, and it imports nothing of ours.
 *
 * The record is what a worker tells the reporter. It travels as JSON in hidden attachments and annotations, so it
 * survives blob reports, where users keep it: a change that an older reader would misread needs a new version.
 */
import type { KnownIssueRecord } from './known-issue.js';
import type { Fingerprint, Table, Word } from './words.js';

export const RECORD_VERSION = 1;

/** One {@link ScenarioRecord} per attempt. A statically skipped test or a crashed worker leaves none. */
export const RECORD_ATTACHMENT = '_stages-record';
/** A {@link VocabularyRecord}, on the first attempt in each worker that uses a binding. */
export const VOCABULARY_ATTACHMENT = '_stages-vocabulary';
/** A {@link ResourcesRecord}, on attempts during which resources started. */
export const RESOURCES_ATTACHMENT = '_stages-resources';
/** An {@link AboutRecord} for each level that has one: outer groups first, the scenario last. */
export const ABOUT_ANNOTATION = '_stages-about';
/** A {@link CaseRecord}, on each test of a `scenario.each`. */
export const CASE_ANNOTATION = '_stages-case';
/** A {@link NoticeRecord}, on the test during which a worker met its cause. */
export const NOTICE_ANNOTATION = '_stages-notice';

/** A service's log on a failed attempt is a text attachment whose name is this prefix and the resource's name. */
export const LOG_ATTACHMENT_PREFIX = 'log of ';
/** The content type of an attachment that holds a {@link MailPreview}. */
export const MAIL_PREVIEW_TYPE = 'application/vnd.playwright-stages.mail+json';

interface Versioned {
  version: typeof RECORD_VERSION;
}

/** A warning that concerns the whole run. */
export interface NoticeRecord extends Versioned {
  text: string;
}

/** `file` is relative to the config's `rootDir`, with forward slashes. */
export interface SourceLine {
  file: string;
  line: number;
}

export type Phase = 'given' | 'when' | 'then';
type StepStatus = 'passed' | 'failed' | 'skipped' | 'pending';

export interface ScenarioRecord extends Versioned {
  entries: Entry[];
  /** The sentences were recorded by `STAGES_DRY_RUN`, and every step is `skipped` or `pending`. */
  dryRun?: true;
  /** Set when the scenario, or a step in it, is pending. Playwright counts it as skipped unless it also failed. */
  pending?: { reason?: string };
  /** The link of the known issue that all errors matched. Playwright then counts the failure as expected. */
  knownIssue?: string;
  /** The story that `scenario.story()` gave the whole file or group. One in an {@link AboutRecord} wins. */
  story?: Story;
  /** The tags of the stages and steps that the scenario used. */
  tags?: TagRecord[];
  warnings?: Warning[];
  /** Already masked in this record. The reporter masks them in all else: titles, errors, output, attachments. */
  secrets?: Fingerprint[];
}

export type Entry = StepEntry | SectionEntry | HookEntry;

export type Span = [began: number, ended: number];

export interface StepEntry {
  kind: 'step';
  phase: Phase;
  /**
   * `given`, `when`, `then`, `and`, `with`, `but`, or one of the user's intro words. Empty for the first nested step,
   * and for a step that continues the sentence before it. A hidden step has already passed its keyword on.
   */
  keyword: string;
  /** With the actor, child stage and filler words, and without the keyword. */
  words: Word[];
  tables?: Table[];
  status: StepStatus;
  /** Milliseconds. Absent when the step did not run. */
  duration?: number;
  /** When it began and ended, as `Date.now()` gives it. Only the outermost steps of a failed attempt have it. */
  span?: Span;
  /** The line of the call. */
  location?: SourceLine;
  /** `Stage.method`, the `id` in the vocabulary. Absent for an ad-hoc step. */
  definition?: string;
  /** Printed only when it failed. */
  hidden?: true;
  /** The step was called in a `beforeEach`. */
  background?: true;
  actor?: string;
  comment?: string;
  /** Markdown. */
  description?: string;
  /** Why a pending step is pending. */
  reason?: string;
  /** Positions in Playwright's `result.errors`. */
  errors?: number[];
  attachments?: AttachmentRecord[];
  steps?: StepEntry[];
}

interface SectionEntry {
  kind: 'section';
  title: string;
}

/** A lifecycle hook or check. It is recorded only when it failed. */
export interface HookEntry {
  kind: 'hook';
  /** Such as `GivenBook.afterStage`. */
  title: string;
  /** Positions in Playwright's `result.errors`. */
  errors: number[];
  attachments?: AttachmentRecord[];
}

export interface AttachmentRecord {
  /** The name of the Playwright attachment, unique in its attempt. Merging blobs changes paths, but not names. */
  name: string;
  title: string;
  contentType: string;
  /** Show it in the step, and not only as a link. */
  inline?: true;
}

export interface Warning {
  check: 'no-assertion' | 'swallowed-assertion' | 'no-then' | 'given-after-when' | 'unused-page';
  message: string;
  location?: SourceLine;
}

/**
 * Why a group of scenarios exists.
 *
 * @example
 * const story: Story = { title: 'Pre-orders', asA: 'premium customer', iWant: 'to order early' };
 */
export interface Story {
  title: string;
  asA?: string;
  iWant?: string;
  soThat?: string;
}

export interface TagRecord {
  /** The Playwright tag, such as `@smoke` or `@issue:42`. It identifies the tag. */
  id: string;
  name: string;
  value?: string;
  description?: string;
  /** A CSS colour, as the user wrote it. */
  color?: string;
  /** As the user wrote it: a renderer checks the scheme. */
  link?: string;
  parents?: TagRecord[];
}

export interface AboutRecord extends Versioned {
  story?: Story;
  /** Markdown. */
  description?: string;
  tags?: TagRecord[];
  knownIssue?: KnownIssueRecord;
}

export interface CaseRecord extends Versioned {
  /** The title given to `each`. */
  scenario: string;
  /** From 1, in source order, whatever is filtered or sharded. */
  number: number;
  total: number;
  /** The case's own name, when it has one. */
  name?: string;
  /** The row. `text` is the value's default wording, and `label` the name or formatted text that stands for it. */
  fields: { name: string; text: string; label?: string }[];
}

export interface VocabularyRecord extends Versioned {
  steps: StepDefinitionRecord[];
}

export interface StepDefinitionRecord {
  /** `Stage.method`, where the stage is the class that declares the method. */
  id: string;
  /** With `<parameter>` for each argument. */
  sentence: string;
  parameters: string[];
  phases: Phase[];
  location?: SourceLine;
  description?: string;
  hidden?: true;
  pending?: true;
}

export interface ResourcesRecord extends Versioned {
  starts: {
    /** The same start can be reported by several workers, and counts once. */
    id: string;
    name: string;
    scope: 'run' | 'slot' | 'worker' | 'file';
    /** Milliseconds. */
    duration: number;
    failed?: true;
  }[];
  /** The run used the resources of `playwright-stages up`, which had them since this time, in ISO 8601. */
  warmSince?: string;
}

export interface MailPreview {
  from: string;
  to: string[];
  cc: string[];
  subject: string;
  text: string;
  /** Untrusted. Inline images are `data:` addresses. */
  html?: string;
  attachments: { filename?: string; contentType: string; size: number }[];
}
