import { createRequire } from 'node:module';
import { giveUp, isProgram, onPath, run, say } from './commands.mjs';
import { findBrowser, hasPlaywrightBrowser, playwrightChromium } from './find-browser.mjs';

const DEBIAN_PACKAGES = ['chromium-headless-shell', 'chromium'];

// Playwright tries five times, and by default waits half a minute each time on a network that drops packets.
const DOWNLOAD_SILENCE_MS = 4_000;
const DOWNLOAD_LIMIT_MS = 10 * 60_000;

const hasApt = () => onPath('apt-get').some(isProgram);
const mayUseApt = () => process.getuid?.() === 0 && hasApt();

export async function ensureBrowser() {
  const found = findBrowser();
  if (found && !isProgram(found)) giveUp(`BROWSER_PATH is ${found}, which is not a program. Correct it or unset it.`);
  if (found || hasPlaywrightBrowser()) return;

  if (download()) return ensureLibraries();
  if (mayUseApt() && installDebianPackage()) return;
  const command = hasApt()
    ? `sudo apt-get update && sudo apt-get install ${DEBIAN_PACKAGES[0]}`
    : 'npx playwright install chromium';
  giveUp(
    `No browser could be installed. Run this, then try again:\n\n    ${command}\n\n` +
      'Or set BROWSER_PATH to a Chromium, Chrome or Edge that you have.',
  );
}

/**
 * @param {string[]} args
 * @param {Parameters<typeof run>[2]} [options]
 */
function playwright(args, options) {
  return run(process.execPath, [createRequire(import.meta.url).resolve('@playwright/test/cli'), ...args], options);
}

function download() {
  say("No browser is installed. Downloading Playwright's Chromium.");
  const silence = process.env.PLAYWRIGHT_DOWNLOAD_CONNECTION_TIMEOUT ?? String(DOWNLOAD_SILENCE_MS);
  const succeeded = playwright(['install', 'chromium'], {
    env: { PLAYWRIGHT_DOWNLOAD_CONNECTION_TIMEOUT: silence },
    timeout: DOWNLOAD_LIMIT_MS,
    // A failure prints five stack traces, which would bury what set-up does next.
    stdio: ['ignore', 2, 'ignore'],
  });
  if (!succeeded) say('The download failed. `npx playwright install chromium` shows why.');
  return succeeded;
}

/** Playwright's download does not bring the system libraries that it needs. */
async function ensureLibraries() {
  try {
    await (await playwrightChromium().launch()).close();
  } catch (error) {
    say(`The downloaded browser does not start: ${String(error).split('\n')[0]}`);
    if (mayUseApt()) {
      say('Installing the libraries that it needs.');
      if (playwright(['install-deps', 'chromium'])) return;
    }
    giveUp('Run this, then try again:\n\n    sudo npx playwright install-deps chromium\n');
  }
}

function installDebianPackage() {
  /** @param {string[]} args */
  const apt = (...args) =>
    run('apt-get', ['-qq', '-o', 'DPkg::Lock::Timeout=120', ...args], { env: { DEBIAN_FRONTEND: 'noninteractive' } });
  say("Updating Debian's package lists.");
  apt('update');
  return DEBIAN_PACKAGES.some((name) => {
    say(`Installing Debian's ${name}.`);
    return apt('install', '-y', '--no-install-recommends', name, 'fonts-liberation') && findBrowser();
  });
}
