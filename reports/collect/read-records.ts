import { readFileSync } from 'node:fs';
import type { TestCase, TestResult } from '@playwright/test/reporter';
import { EVIDENCE_ATTACHMENT, type EvidenceRecord } from '../../framework/record/evidence.js';
import {
  ABOUT_ANNOTATION,
  CASE_ANNOTATION,
  NOTICE_ANNOTATION,
  type NoticeRecord,
  RECORD_ATTACHMENT,
  RECORD_VERSION,
  RESOURCES_ATTACHMENT,
  VOCABULARY_ATTACHMENT,
  type AboutRecord,
  type CaseRecord,
  type ResourcesRecord,
  type ScenarioRecord,
  type VocabularyRecord,
} from '../../framework/record/record.js';
import type { Fingerprint } from '../../framework/record/words.js';
import { environmentsOf } from './environments.js';
import * as shapes from './record-shapes.js';

/** A Playwright test with what the workers recorded about it. Nothing in it is masked yet. */
export interface RecordedTest {
  test: TestCase;
  project: string;
  environment?: string;
  /** The file that Playwright loaded, relative to its root folder. */
  file: string;
  /** The titles of its named `describe` blocks. */
  contexts: string[];
  about: AboutRecord[];
  row?: CaseRecord;
  /** One for each of the test's results. */
  records: (ScenarioRecord | undefined)[];
  /** Likewise. */
  evidence: EvidenceRecord[][];
  /** Whether anything shows that it is a scenario, even a record that could not be read. */
  usesStages: boolean;
}

export interface RecordedRun {
  tests: RecordedTest[];
  vocabularies: VocabularyRecord[];
  resources: ResourcesRecord[];
  secrets: Fingerprint[];
  notices: string[];
}

export function bodyOf({ body, path }: TestResult['attachments'][number]): Buffer {
  return body ?? (path === undefined ? Buffer.alloc(0) : readFileSync(path));
}

export function readRecords(tests: TestCase[], configTags: string[][]): RecordedRun {
  const environments = environmentsOf(tests, configTags);
  const run: RecordedRun = { tests: [], vocabularies: [], resources: [], secrets: [], notices: [] };
  const unreadable = new Map<string, Set<TestCase>>();

  function parse<Parsed>(test: TestCase, shape: shapes.Shape, read: () => string): Parsed[] {
    let problem = 'is damaged';
    try {
      const record = JSON.parse(read()) as { version?: unknown; secrets: Fingerprint[] };
      if (shapes.SECRETS_SHAPE(record)) for (const secret of record.secrets) run.secrets.push(secret);
      if (record.version === RECORD_VERSION && shape(record)) return [record as Parsed];
      if (typeof record.version === 'number' && record.version !== RECORD_VERSION) {
        problem = `has version ${record.version}, and this playwright-stages reads version ${RECORD_VERSION}: update it`;
      }
    } catch {
      // Text that is no JSON, and a file that is gone, are damage too.
    }
    unreadable.set(problem, (unreadable.get(problem) ?? new Set<TestCase>()).add(test));
    return [];
  }

  for (const test of tests) {
    const annotated = <Parsed>(type: string, shape: shapes.Shape): Parsed[] =>
      test.annotations
        .filter((annotation) => annotation.type === type)
        .flatMap(({ description }) => parse<Parsed>(test, shape, () => description ?? ''));
    const attached = <Parsed>(result: TestResult, name: string, shape: shapes.Shape): Parsed[] =>
      result.attachments
        .filter((attachment) => attachment.name === name)
        .flatMap((attachment) => parse<Parsed>(test, shape, () => bodyOf(attachment).toString()));

    const records = test.results.map((result) => {
      run.vocabularies.push(...attached<VocabularyRecord>(result, VOCABULARY_ATTACHMENT, shapes.VOCABULARY_SHAPE));
      run.resources.push(...attached<ResourcesRecord>(result, RESOURCES_ATTACHMENT, shapes.RESOURCES_SHAPE));
      return attached<ScenarioRecord>(result, RECORD_ATTACHMENT, shapes.SCENARIO_SHAPE).at(-1);
    });
    for (const { text } of annotated<NoticeRecord>(NOTICE_ANNOTATION, shapes.NOTICE_SHAPE))
      if (!run.notices.includes(text)) run.notices.push(text);
    const [, project = '', file = '', ...titles] = test.titlePath();
    const row = annotated<CaseRecord>(CASE_ANNOTATION, shapes.CASE_SHAPE).at(-1);
    run.tests.push({
      test,
      project,
      environment: environments.get(test),
      file: file.replaceAll('\\', '/'),
      contexts: titles.slice(0, -1).filter(Boolean),
      about: annotated<AboutRecord>(ABOUT_ANNOTATION, shapes.ABOUT_SHAPE),
      row,
      records,
      evidence: test.results.map((result) =>
        attached<EvidenceRecord>(result, EVIDENCE_ATTACHMENT, shapes.EVIDENCE_SHAPE),
      ),
      usesStages:
        row !== undefined ||
        test.results.some(({ attachments }) => attachments.some(({ name }) => name === RECORD_ATTACHMENT)),
    });
  }

  for (const [problem, [first, ...others]] of unreadable) {
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    run.notices.push(
      `The record of "${first?.title}"${more} ${problem}. Playwright's own result is shown in its place.`,
    );
  }
  return run;
}
