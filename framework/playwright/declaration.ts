import { readFileSync } from 'node:fs';
import type { Profiler, Runtime, Session } from 'node:inspector';
import { library } from '../support/libraries.js';
import { type Site, sourceSite } from './call-site.js';

type Fn = (...args: never[]) => unknown;

const sites = new WeakMap<Fn, Site | undefined>();
const HANDOVER = '__playwrightStagesFunctions';

/** A session with our own thread answers before `post` returns. */
function ask<Answer>(session: Session, method: string, params: object): Answer {
  let answer: Answer | undefined;
  session.post(method, params, (_error, result) => (answer = result as Answer));
  if (!answer) throw new Error(`The inspector did not answer ${method}.`);
  return answer;
}

/** Asking V8 for a script's file walks the heap, so a file that is named here, and has the function, is taken instead. */
export const likelyFiles = new WeakMap<Fn, string>();

const scriptFiles = new Map<string, string>();

/** The coverage list names scripts at a sixth of the debugger's cost, but can lack one whose code has not run lately. */
function fileOf(session: Session, scriptId: string): string | undefined {
  if (!scriptFiles.has(scriptId)) {
    const { result } = ask<Profiler.GetBestEffortCoverageReturnType>(session, 'Profiler.getBestEffortCoverage', {});
    for (const script of result) scriptFiles.set(script.scriptId, script.url);
  }
  if (!scriptFiles.has(scriptId)) {
    session.on('Debugger.scriptParsed', ({ params }) => scriptFiles.set(params.scriptId, params.url));
    ask(session, 'Debugger.enable', {});
  }
  return scriptFiles.get(scriptId);
}

function askInspector(functions: Fn[]): void {
  const inspector = library('node:inspector');
  const session = new inspector.Session();
  session.connect();
  try {
    Reflect.set(globalThis, HANDOVER, functions);
    functions.forEach((fn, index) => {
      const { result } = ask<Runtime.EvaluateReturnType>(session, 'Runtime.evaluate', {
        expression: `${HANDOVER}[${index}]`,
      });
      const { internalProperties } = ask<Runtime.GetPropertiesReturnType>(session, 'Runtime.getProperties', {
        objectId: result.objectId,
        ownProperties: true,
      });
      const at = internalProperties?.find(({ name }) => name === '[[FunctionLocation]]')?.value?.value as
        { scriptId: string; lineNumber: number; columnNumber: number } | undefined;
      if (!at) return;
      const siteIn = (file: string | undefined): Site | undefined =>
        file ? sourceSite({ file, line: at.lineNumber + 1, column: at.columnNumber + 1 }) : undefined;
      const likely = atName(fn.name, siteIn(likelyFiles.get(fn)));
      const certain = likely ? undefined : siteIn(fileOf(session, at.scriptId));
      sites.set(fn, likely ?? atName(fn.name, certain) ?? certain);
    });
  } finally {
    Reflect.deleteProperty(globalThis, HANDOVER);
    session.disconnect();
  }
}

/** Finds where functions are written. Only V8 knows that, and one question for many costs the same as for one. */
export function locate(functions: Iterable<Fn>): void {
  const unknown = [...functions].filter((fn) => !sites.has(fn));
  for (const fn of unknown) sites.set(fn, undefined);
  try {
    if (unknown.length) askInspector(unknown);
  } catch {
    // A runtime without the inspector: the catalogue has no source lines, and every method counts as public.
  }
}

export function declarationOf(fn: Fn): Site | undefined {
  locate([fn]);
  return sites.get(fn);
}

const sources = new Map<string, string[]>();

function linesOf(file: string): string[] {
  try {
    if (!sources.has(file)) sources.set(file, readFileSync(file, 'utf8').split(/\r\n|\r|\n/));
  } catch {
    sources.set(file, []);
  }
  return sources.get(file) ?? [];
}

/** The compiler moves a class's decorators into the name of its first method, which then maps to a decorator below. */
function atName(name: string, site: Site | undefined): Site | undefined {
  if (!site || !name) return undefined;
  const lines = linesOf(site.file);
  const declares = (text: string): boolean =>
    text.split(name).some((before, at, parts) => /(^|[\s;{}*])$/.test(before) && /^[(<]/.test(parts[at + 1] ?? ''));
  const at = lines.slice(0, site.line).findLastIndex(declares);
  return at < 0 ? undefined : { ...site, line: at + 1, column: (lines[at]?.indexOf(name) ?? 0) + 1 };
}

const MEMBER = /^\s+(private |protected )?([^\s(<;?]+)[(<;]/;

/** In a compiled package, only the declarations beside the file still say what is private. */
function isDeclaredHidden(file: string, name: string): boolean {
  if (!/\.[cm]?js$/.test(file)) return false;
  const members = linesOf(file.replace(/\.([cm]?)js$/, '.d.$1ts')).map((line) => MEMBER.exec(line));
  const named = members.filter((member) => member?.[2] === name);
  return named.length > 0 && named.every((member) => member?.[1]);
}

/** Playwright's compiler drops `private` and `protected`, so they are read from the method's line in the source. */
export function isPublicMethod(method: Fn, name: string): boolean {
  const site = declarationOf(method);
  if (!site) return true;
  const line = linesOf(site.file)[site.line - 1] ?? '';
  const hidden = line.matchAll(/\b(?:private|protected)\s+(?:(?:override|async)\s+)*\*?([^\s(<]+)/g);
  return ![...hidden].some((match) => match[1] === name) && !isDeclaredHidden(site.file, name);
}
