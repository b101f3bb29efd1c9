import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { readLook } from '../reports/files/look.js';
import { messageOf } from '../reports/files/read-json.js';
import { FORMATS, renderFiles, type Format } from '../reports/files/render-files.js';
import { traceViewerFiles, VIEWER_FOLDER } from '../reports/files/trace-viewer.js';
import { writeFolder, type FileContent } from '../reports/files/write-folder.js';
import { keywordsOf } from '../reports/model/keywords.js';
import { allSteps, attemptsOf } from '../reports/model/queries.js';
import type { Report } from '../reports/model/report-types.js';
import { CommandError, type Command } from './command.js';
import { readReport } from './read-report.js';

const usage = `Usage: playwright-stages report [FILE] [options]

Renders a report again. FILE is a report.json or its folder. The default is stages-report.

  -f, --format NAME      ${FORMATS.slice(0, 6).join(', ')},
                         ${FORMATS.slice(6).join(', ')}.
                         Repeat it, or use commas. The default is text and html.
  -o, --output FOLDER    Where to write. The default is the folder of FILE.
      --stdout           Print the one format named, and write nothing.
      --title TEXT       Another title.
      --language CODE    Other keywords, such as de.
      --logo FILE        An image for the HTML report.
      --stylesheet FILE  CSS for the HTML report.`;

const OPTIONS = {
  format: { type: 'string', short: 'f', multiple: true },
  output: { type: 'string', short: 'o' },
  stdout: { type: 'boolean' },
  title: { type: 'string' },
  language: { type: 'string' },
  logo: { type: 'string' },
  stylesheet: { type: 'string' },
} as const;

function formatsOf(given: string[]): Format[] {
  return [...new Set(given.flatMap((names) => names.split(',')))].map((name) => {
    const format = FORMATS.find((known) => known === name.trim());
    if (!format) throw new CommandError(`There is no format "${name}". The formats are ${FORMATS.join(', ')}.`);
    return format;
  });
}

function attachmentPaths({ scenarios }: Report): string[] {
  const attempts = scenarios.flatMap(attemptsOf);
  const holders = attempts.flatMap((attempt) => [
    attempt,
    ...allSteps(attempt.entries),
    ...attempt.entries.filter((entry) => entry.kind === 'hook'),
  ]);
  const files = [
    ...holders.flatMap(({ attachments = [] }) => attachments),
    ...attempts.flatMap(({ traces = [] }) => traces),
  ];
  return [...new Set(files.flatMap(({ path }) => path ?? []))];
}

function inLanguage(stored: Report, language: string): Report {
  try {
    return { ...stored, language, keywords: { ...stored.keywords, ...keywordsOf([], { language }).keywords } };
  } catch (error) {
    throw new CommandError(messageOf(error));
  }
}

async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [given = process.env.STAGES_REPORT_FOLDER || 'stages-report', extra] = positionals;
  if (extra !== undefined)
    throw new CommandError(
      `This command takes one report, and got ${positionals.length}. To join shards, use playwright merge-reports.`,
    );
  const formats = formatsOf(values.format ?? (values.stdout ? ['text'] : ['text', 'html']));
  if (values.stdout && formats.length > 1)
    throw new CommandError('--stdout prints one format. Name only one with --format.');

  const file = statSync(given, { throwIfNoEntry: false })?.isDirectory() ? join(given, 'report.json') : given;
  const source = dirname(file);
  const stored = readReport(file);
  const model = {
    ...(values.language ? inLanguage(stored, values.language) : stored),
    title: values.title ?? stored.title,
  };
  // The schema has checked that no path leads out of the folder of attachments.
  const paths = attachmentPaths(model);
  const present = new Set(paths.filter((path) => existsSync(join(source, path))));
  const look = readLook(values, (problem) => {
    throw new CommandError(problem);
  });
  const readAttachment = (path: string): Buffer | undefined =>
    present.has(path) ? readFileSync(join(source, path)) : undefined;

  const output = values.output ?? source;
  const moves = resolve(output) !== resolve(source);
  // A report that moves takes its report.json along, so that it can be rendered again from there.
  const rendered = await renderFiles(
    model,
    moves && !values.stdout ? [...new Set([...formats, 'json' as const])] : formats,
    { look, readAttachment },
  );
  if (values.stdout) {
    process.stdout.write(rendered.map(([, text]) => text).join('\n'));
    return 0;
  }
  const copies = moves ? [...present].map((path) => [path, { copyOf: join(source, path) }] as const) : [];
  const viewer = moves && model.run.traceViewer ? traceViewerFiles(join(source, VIEWER_FOLDER)) : [];
  const files = new Map<string, FileContent>([...copies, ...viewer, ...rendered]);
  const { folder, warnings } = await writeFolder(output, files, 'add');
  if (present.size < paths.length)
    warnings.push(`${paths.length - present.size} of its attachments are not beside ${file}.`);
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  for (const [name] of rendered) console.log(join(folder, name));
  return 0;
}

export const report: Command = { usage, run };
