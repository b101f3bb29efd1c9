/** The environment variables that Playwright reads and does not publish. */
import { resolve, sep } from 'node:path';

/** Patterns for those that Playwright or its editor sets or reads. A team's own can begin alike, as PW_TEST_TENANT does. */
export const PLAYWRIGHT_VARIABLES = `PWDEBUG PWTEST_(WATCH|DEBUG|CACHE_DIR|BOT_NAME|BLOB_DO_NOT_REMOVE|SHARD_WEIGHTS)
  PW_TEST_(REPORTER|REPORTER_WS_ENDPOINT|REUSE_CONTEXT|CONNECT_(WS_ENDPOINT|HEADERS|EXPOSE_NETWORK)|HTML_REPORT_OPEN)
  PW_TEST_SOURCE_TRANSFORM(_SCOPE)? PW_TS_ESM_(LOADER_|LEGACY_LOADER_)?ON PW_LIVE_TRACE_STACKS PW_RUNNER_DEBUG
  PW_CODEGEN_NO_INSPECTOR PW_CHROMIUM_ATTACH_TO_OTHER
  PLAYWRIGHT_(TEST|TEST_BASE_URL|BROWSERS_PATH|FORCE_TTY|NO_COPY_PROMPT|DOWNLOAD_(HOST|NO_PROGRESS|CONNECTION_TIMEOUT))
  PLAYWRIGHT_SKIP_(BROWSER_(DOWNLOAD|GC)|VALIDATE_HOST_REQUIREMENTS) PLAYWRIGHT_LIST_PRINT_(STEPS|FAILURES_INLINE)
  PLAYWRIGHT_(HTML|JSON|JUNIT|BLOB)_OUTPUT_(DIR|NAME|FILE) PLAYWRIGHT_HTML_(OPEN|REPORT|TITLE|HOST|PORT)
  PLAYWRIGHT_JUNIT_(SUITE_(ID|NAME)|STRIP_ANSI|INCLUDE_PROJECT_IN_TEST_NAME)`;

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
