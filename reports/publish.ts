import { appendFileSync, readFileSync } from 'node:fs';
import { compareWithHistory, historyBefore, withRun, type History } from './analysis/history.js';
import { openHistory, saveHistory } from './files/history-file.js';
import { readLook } from './files/look.js';
import { messageOf } from './files/read-json.js';
import { renderFiles } from './files/render-files.js';
import { traceViewerFiles } from './files/trace-viewer.js';
import { writeFolder, type FileContent } from './files/write-folder.js';
import { flag } from './model/building.js';
import { attemptsOf, isIncomplete } from './model/queries.js';
import type { Report } from './model/report-types.js';
import type { Settings } from './settings.js';

function addNotice({ run }: Report, notice: string): void {
  (run.notices ??= []).push(notice);
}

/** Marks the report against the history. Returns the history to store, if this run belongs in it. */
function consultHistory(report: Report, { history: options, filtered, lacksShards }: Settings): History | undefined {
  const { dryRun, status, startedAt } = report.run;
  if (!options || dryRun) return undefined;
  const { history, writable, notice } = openHistory(options.file);
  if (notice) addNotice(report, notice);
  const before = historyBefore(history, startedAt);
  compareWithHistory(report, before);
  const whole = !lacksShards && !isIncomplete(report.run) && (!filtered || options.includeFiltered);
  if (!whole || status === 'interrupted' || report.scenarios.length === 0) return undefined;
  const after = withRun(before, report, options.runs);
  report.trend = after.runs;
  return writable && before === history ? after : undefined;
}

/** Writes the report's folder, the history and the job summary. Gives the folder that has the report. */
export async function publish(
  report: Report,
  attachments: Map<string, FileContent>,
  settings: Settings,
): Promise<string> {
  const history = consultHistory(report, settings);
  const hasTraces = report.scenarios.flatMap(attemptsOf).some(({ traces }) => traces?.some(({ path }) => path));
  const viewer = hasTraces ? traceViewerFiles() : [];
  report.run.traceViewer = flag(viewer.length);
  const files = await renderFiles(report, settings.formats, {
    look: readLook(settings, (problem) => addNotice(report, problem)),
    readAttachment(path) {
      const content = attachments.get(path) ?? '';
      return typeof content === 'object' && 'copyOf' in content ? readFileSync(content.copyOf) : Buffer.from(content);
    },
  });
  const written = await writeFolder(settings.folder, new Map([...attachments, ...viewer, ...files]), 'replace');
  for (const warning of written.warnings) addNotice(report, warning);

  const alsoWrite = async (what: string, write: () => unknown): Promise<void> => {
    try {
      await write();
    } catch (error) {
      addNotice(report, `The ${what} could not be written: ${messageOf(error)}`);
    }
  };
  const historyFile = settings.history?.file;
  if (history && historyFile) await alsoWrite('history', () => saveHistory(historyFile, history));
  const [jobSummary, summary] = [process.env.GITHUB_STEP_SUMMARY, new Map(files).get('summary.md')];
  if (jobSummary && summary) await alsoWrite('job summary', () => appendFileSync(jobSummary, summary));
  return written.folder;
}
