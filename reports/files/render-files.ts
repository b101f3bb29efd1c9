import { renderHtml } from '../html/render-html.js';
import type { Report } from '../model/report.js';
import { renderText } from '../text/render-text.js';
import type { Look } from './look.js';

export interface Materials {
  look: Look;
  /** The bytes of an attachment, by its `path`. */
  readAttachment(path: string): Buffer | undefined;
}

type Files = [name: string, text: string][];

/** The formats that most runs do not ask for are loaded on demand. */
const RENDERERS = {
  text: (report) => [['scenarios.txt', renderText(report)]],
  json: (report) => [['report.json', JSON.stringify(report)]],
  html: (report, { look }) => [['index.html', renderHtml(report, look)]],
} satisfies Record<string, (report: Report, materials: Materials) => Files | Promise<Files>>;

export type Format = keyof typeof RENDERERS;

export const FORMATS = Object.keys(RENDERERS) as Format[];
export const ALWAYS_WRITTEN: Format[] = ['text', 'json', 'html'];

export async function renderFiles(report: Report, formats: Format[], materials: Materials): Promise<Files> {
  const render = (format: Format): Files | Promise<Files> =>
    (RENDERERS[format] as (report: Report, materials: Materials) => Files | Promise<Files>)(report, materials);
  return (await Promise.all(formats.map(render))).flat();
}
