/** The environment variables that Playwright reads and does not publish. */
import { resolve, sep } from 'node:path';

/** Patterns for those that Playwright sets or reads for itself, published or not. None is a team's own. */
export const PLAYWRIGHT_VARIABLES = `PWTEST_.* PWDEBUG PW_(TEST|TS|LIVE|RUNNER|CHROMIUM|CODEGEN)_.*
  PLAYWRIGHT_(TEST|TEST_BASE_URL|BROWSERS_PATH|FORCE_TTY|NO_COPY_PROMPT)
  PLAYWRIGHT_(HTML|JSON|JUNIT|BLOB|LIST|DOWNLOAD|SKIP)_.*`;

const USUAL_CACHE = /[\\/]playwright-transform-cache[^\\/]*[\\/]/;

export function isWatchMode(): boolean {
  return Boolean(process.env.PWTEST_WATCH);
}

/** Whether `path` is in the folder where Playwright keeps the code that it has compiled. */
export function isInCompilerCache(path: string): boolean {
  const chosen = [process.env.PLAYWRIGHT_TRANSFORM_CACHE_DIR, process.env.PWTEST_CACHE_DIR];
  return USUAL_CACHE.test(path) || chosen.some((folder) => folder && path.startsWith(resolve(folder) + sep));
}

/** Names a reporter that `--reporter` does not take away. There is room for one, so it is false if another is there. */
export function setLastingReporter(path: string): boolean {
  return (process.env.PW_TEST_REPORTER ??= path) === path;
}

/** That reporter calls this once it is loaded, or the processes that the run starts would inherit it. */
export function clearLastingReporter(fileName: string): void {
  if (process.env.PW_TEST_REPORTER?.endsWith(fileName)) delete process.env.PW_TEST_REPORTER;
}
