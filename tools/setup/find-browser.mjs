import { createRequire } from 'node:module';
import { join } from 'node:path';
import { isProgram, onPath } from './commands.mjs';

// The headless shell comes first: it opens pages several times faster than the full browser.
const COMMANDS = ['chromium-headless-shell', 'chromium', 'google-chrome', 'google-chrome-stable', 'chromium-browser'];

/** @returns {string[]} */
function desktopBrowsers() {
  if (process.platform === 'darwin') {
    return ['Google Chrome', 'Chromium'].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`);
  }
  const folders = [process.env.PROGRAMFILES, process.env['PROGRAMFILES(X86)']].filter((folder) => folder !== undefined);
  const programs = ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'];
  return programs.flatMap((program) => folders.map((folder) => join(folder, program)));
}

/**
 * Loaded on demand, because set-up imports this file before the dependencies are installed.
 * @returns {import('@playwright/test').BrowserType}
 */
export function playwrightChromium() {
  return createRequire(import.meta.url)('@playwright/test').chromium;
}

export function hasPlaywrightBrowser() {
  return isProgram(playwrightChromium().executablePath());
}

/**
 * The value for `launchOptions.executablePath`: BROWSER_PATH, else undefined if Playwright has its own Chromium, else
 * one that is installed on this machine. With no browser at all it is undefined too, and Playwright says what to do.
 * @returns {string | undefined}
 */
export function findBrowser() {
  if (process.env.BROWSER_PATH) return process.env.BROWSER_PATH;
  if (hasPlaywrightBrowser()) return undefined;
  return [...COMMANDS.flatMap(onPath), ...desktopBrowsers()].find(isProgram);
}
