import { renderHtml } from '../html/render-html.js';
import type { Report } from '../model/report-types.js';
import { renderText } from '../text/render-text.js';
import type { Look } from './look.js';

interface Materials {
  look: Look;
  /** The bytes of an attachment, by its `path`. */
  readAttachment(path: string): Buffer | undefined;
}

type Files = [name: string, text: string][];

export const FORMATS = [
  'text',
  'json',
  'html',
  'markdown',
  'summary',
  'gherkin',
  'cucumber',
  'cucumber-files',
  'messages',
  'ctrf',
  'failures',
] as const;
export type Format = (typeof FORMATS)[number];

export const ALWAYS_WRITTEN: Format[] = ['text', 'json', 'html'];

/** The formats that most runs do not ask for are loaded on demand. */
const RENDERERS: Record<Format, (report: Report, materials: Materials) => Files | Promise<Files>> = {
  text: (report) => [['scenarios.txt', renderText(report)]],
  json: (report) => [['report.json', JSON.stringify(report)]],
  html: (report, { look }) => [['index.html', renderHtml(report, look)]],
  markdown: async (report) => [['scenarios.md', (await import('../formats/markdown.js')).renderMarkdown(report)]],
  summary: async (report) => [['summary.md', (await import('../formats/markdown.js')).renderJobSummary(report)]],
  gherkin: async (report) => (await import('../formats/gherkin.js')).renderGherkin(report),
  cucumber: async (report, { readAttachment }) => [
    ['cucumber.json', (await import('../formats/cucumber-json.js')).renderCucumberJson(report, readAttachment)],
  ],
  'cucumber-files': async (report, { readAttachment }) =>
    (await import('../formats/cucumber-json.js')).renderCucumberFiles(report, readAttachment),
  messages: async (report, { readAttachment }) => [
    [
      'messages.ndjson',
      (await import('../formats/cucumber-messages.js')).renderCucumberMessages(report, readAttachment),
    ],
  ],
  ctrf: async (report) => [['ctrf.json', (await import('../formats/ctrf.js')).renderCtrf(report)]],
  failures: async (report) => (await import('../formats/failure-files.js')).renderTickets(report),
};

export async function renderFiles(report: Report, formats: Format[], materials: Materials): Promise<Files> {
  return (await Promise.all(formats.map((format) => RENDERERS[format](report, materials)))).flat();
}
