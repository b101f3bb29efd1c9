// Every Node process of a test project loads this first. A run is several processes, and each would spend a quarter of
// its time compiling the same ten megabytes of Playwright. This keeps V8's compiled code between them.
const { createHash } = require('node:crypto');
const { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } = require('node:fs');
const Module = require('node:module');
const { basename, dirname, join } = require('node:path');
const { Script } = require('node:vm');
const { isMainThread, threadId } = require('node:worker_threads');

// Only the bundles. Code from this cache cannot call import(), which Playwright's smaller files do to load the tests.
const BUNDLE =
  /^(.*\/node_modules)\/playwright(?:-core)?\/lib\/(?:.*Bundle(?:Impl)?(?:\/index)?|matchers\/expect|runner\/index)\.js$/;
const SMALLEST_BUNDLE = 200_000;

/** The cache holds the functions that were called, so a runner, a worker and a loader thread each have their own. */
function placeOf(file, nodeModules) {
  const key = [file, statSync(file).mtimeMs, process.version, basename(process.argv[1] ?? 'thread')].join();
  return join(nodeModules, '.cache/compiled-playwright', createHash('sha1').update(key).digest('hex'));
}

function load(place) {
  try {
    return readFileSync(place);
  } catch {
    return undefined;
  }
}

function save(place, script) {
  const draft = `${place}-${process.pid}-${threadId}`;
  try {
    mkdirSync(dirname(place), { recursive: true });
    writeFileSync(draft, script.createCachedData());
    renameSync(draft, place);
  } catch {
    // A user who may not write there only loses the speed.
  }
}

const compile = Module.prototype._compile;
Module.prototype._compile = function (source, file, ...rest) {
  const nodeModules = source.length > SMALLEST_BUNDLE && BUNDLE.exec(file.replaceAll('\\', '/'))?.[1];
  if (!nodeModules) return compile.call(this, source, file, ...rest);

  const place = placeOf(file, nodeModules);
  const cachedData = load(place);
  const script = new Script(Module.wrap(source), { filename: file, cachedData });
  if (!cachedData || script.cachedDataRejected) {
    // The loader's thread is ended without an 'exit' event.
    if (isMainThread) process.once('exit', () => save(place, script));
    else setImmediate(save, place, script);
  }
  const body = script.runInThisContext();
  return body.call(this.exports, this.exports, Module.createRequire(file), this, file, dirname(file));
};
