import type { Page, PageScreenshotOptions } from '@playwright/test';
import { contextOf } from '../../playwright/context-options.js';
import { pageInUse } from '../../playwright/page-in-use.js';
import type { StepEntry } from '../../record/record.js';
import { projectSettings } from '../../scenario/settings.js';
import type { Recording } from '../attempt-recording.js';

const TIMEOUT = 5000;
/** An endless list would give a picture that no browser can show. */
const MOST_PIXELS = { width: 4000, height: 12_000 };

/** Nothing when the screen shows all of the page. */
async function wholePageOf(page: Page): Promise<PageScreenshotOptions['clip']> {
  const size =
    'document.documentElement && [document.documentElement.scrollWidth, document.documentElement.scrollHeight, innerWidth, innerHeight]';
  const found = await page.waitForFunction(size, undefined, { timeout: TIMEOUT });
  const [width, height, shownWidth, shownHeight] = (await found.jsonValue()) as [number, number, number, number];
  if (width <= shownWidth && height <= shownHeight) return undefined;
  return { x: 0, y: 0, width: Math.min(width, MOST_PIXELS.width), height: Math.min(height, MOST_PIXELS.height) };
}

/** @param used Whether the step used the browser. */
export async function takeScreenshots(
  recording: Recording,
  entry: StepEntry,
  usual: Page | undefined,
  used: boolean,
): Promise<void> {
  const { testInfo, options } = recording;
  const mode = options.screenshots ?? projectSettings().screenshots ?? 'failed-step';
  const failed = entry.status === 'failed';
  if (!usual || mode === 'off' || !(failed || (mode === 'each-step' && used && entry.status === 'passed'))) return;
  const page = contextOf(usual) ? pageInUse(usual) : usual;
  if (page.isClosed() || (!used && page.url() === 'about:blank')) return;

  const take = async (title: string, clip?: PageScreenshotOptions['clip']): Promise<void> => {
    const path = testInfo.outputPath(`step-${recording.entries.length}${clip ? '-whole' : ''}.png`);
    await page.screenshot({ path, timeout: TIMEOUT, caret: 'initial', ...(clip && { fullPage: true, clip }) });
    const shot = { name: recording.attachmentName(title), contentType: 'image/png' };
    testInfo.attachments.push({ ...shot, path });
    (entry.attachments ??= []).push({ ...shot, title, ...(!clip && { inline: true }) });
  };
  try {
    await take(entry.actor ? `Screenshot of ${entry.actor}'s page` : 'Screenshot');
    const whole = failed && (await wholePageOf(page));
    if (whole) await take('The whole page', whole);
  } catch {
    // A crashed or frozen page has no picture, and the step's own result matters more.
  }
}
