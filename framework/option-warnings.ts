/** Brings the warning of an unknown option to the console and the report, once, from whichever process meets it. */
import { relative } from 'node:path';
import { isUsersFile, siteOfFrame } from './playwright/call-site.js';
import { runningTest } from './playwright/planned-fixtures.js';
import { NOTICE_ANNOTATION, RECORD_VERSION, type NoticeRecord } from './record/record.js';
import { addNotice } from './record/run-metadata.js';
import { commandLine } from './support/command-line.js';
import { hearOfUnknownOptions } from './support/unknown-options.js';

const told = new Set<string>();

function withPlace({ message, stack = '' }: Error): string {
  const sites = stack.split('\n').flatMap((frame) => siteOfFrame(frame) ?? []);
  const site = sites.find(({ file }) => isUsersFile(file));
  return site ? `${message} (${relative('', site.file).replaceAll('\\', '/')}:${site.line})` : message;
}

/** @param metadata The config's, which the reporter reads, also in a merge. */
export function passOnOptionWarnings(metadata: Record<string, unknown>): void {
  hearOfUnknownOptions((warning) => {
    const text = withPlace(warning);
    if (told.has(text)) return;
    told.add(text);
    const testInfo = runningTest();
    // What a worker meets as it loads a file, the runner has met before.
    if (!testInfo) addNotice(metadata, text);
    const record: NoticeRecord = { version: RECORD_VERSION, text };
    testInfo?.annotations.push({ type: NOTICE_ANNOTATION, description: JSON.stringify(record) });
    const { runs, lists, namesReporters, servesManyRuns } = commandLine();
    const lacksOurSummary = runs && (lists || namesReporters || servesManyRuns);
    if (testInfo || lacksOurSummary) console.warn(`Warning: ${text}`);
  });
}
