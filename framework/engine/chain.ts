import { callerOf } from '../playwright/call-site.js';
import { runningHook } from '../playwright/running-test.js';
import type { Phase, StepEntry } from '../record/record.js';
import { type Binding, PHASES, type Menu } from '../scenario/binding.js';
import { detailSteps, type StepOptions } from '../stage/step.js';
import { wordsOfName } from '../wording/sentence.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { sourceLine } from './attempt-recording.js';
import { type Action, type Call, wordStep } from './call.js';
import { limitedStandIn } from './limited-stand-in.js';
import type { ScenarioRun } from './scenario-run.js';
import { isProbe, unknownStep } from './unknown-step.js';
import { UsageError } from './usage-error.js';

/** How far a sentence has got. */
interface Cursor {
  binding: Binding;
  run: ScenarioRun;
  phase: Phase;
  keyword: string;
  /** The steps of the child or actor that the chain is in. */
  scope?: Menu;
  /** Its name was said in this sentence, so only its own steps can follow. */
  named?: true;
  /** The words before the step's own. */
  prefix: string[];
}

type Caller = (...args: never[]) => unknown;

/** Every link of a chain has this key. */
const LINK = Symbol('link');

function holdsLink(argument: unknown): boolean {
  const isLink = (value: unknown): boolean => typeof value === 'object' && value !== null && LINK in value;
  if (isLink(argument)) return true;
  const isPlain =
    typeof argument === 'object' &&
    argument !== null &&
    (Array.isArray(argument) || Object.getPrototypeOf(argument) === Object.prototype);
  return isPlain && Object.values(Object.getOwnPropertyDescriptors(argument)).some(({ value }) => isLink(value));
}

function unawaitedResult(run: ScenarioRun, callee: Caller): Error {
  run.countAsAwaited();
  const error = new UsageError("A step's result was used without `await`. Write: const id = await when.it_happens()");
  Error.captureStackTrace(error, callee);
  return error;
}

/** What `given`, `when` and `then` are. They must not be callable: Playwright would await the fixtures object. */
export function chainStart(binding: Binding, run: ScenarioRun, phase: Phase): object {
  return open({ binding, run, phase, keyword: phase, prefix: [] });
}

function open(cursor: Cursor, target: object = {}): object {
  return new Proxy(target, {
    get: (_target, name) => (typeof name === 'string' && next(cursor, name)) || otherMember(cursor, target, name),
  });
}

/** Playwright checks no types, and `await then.a_misspelt_step` would check nothing and pass. */
function otherMember(cursor: Cursor, target: object, name: string | symbol): unknown {
  if (typeof name === 'symbol' || name in target || isProbe(name)) return Reflect.get(target, name);
  const { binding, phase, scope, named, run } = cursor;
  const menus = [...(scope ? [scope] : []), ...(named ? [] : [binding.menus[phase]])];
  run.countAsAwaited();
  const error = new UsageError(unknownStep(name, binding, phase, menus));
  Error.captureStackTrace(error, otherMember);
  // Without our own frame, the code that Playwright shows is the scenario's.
  error.stack = error.stack?.replace(/\n\s+at .*/, '');
  throw error;
}

function next(cursor: Cursor, name: string): object | undefined {
  const { binding, scope, named, prefix } = cursor;
  const item = scope?.get(name) ?? (named ? undefined : binding.menus[cursor.phase].get(name));
  if (item?.step) {
    const { role, step } = item;
    const { run } = cursor;
    const callStep = (...args: unknown[]): object => {
      run.uncalled.delete(callStep);
      if (args.some(holdsLink)) throw unawaitedResult(run, callStep);
      return call(cursor, { kind: 'method', role, step, args }, step.options, callStep);
    };
    // Without these, `then.the_order_is_saved` with no brackets would check nothing and pass.
    if (cursor.phase === 'then') run.uncalled.set(callStep, name);
    callStep.then = (): never => {
      run.countAsAwaited();
      throw new UsageError(`The step ${name} was awaited but not called. Add the brackets: ${name}()`);
    };
    return callStep;
  }
  if (item) return open({ ...cursor, scope: item.menu, named: true, prefix: [...prefix, item.word] });
  if (binding.fillerWords.has(name)) return open({ ...cursor, prefix: [...prefix, wordsOfName(name)] });
  if (binding.introWords.has(name)) return open({ ...cursor, keyword: wordsOfName(name) });
  if (name !== 'step') return undefined;
  const callAdHoc = (
    sentence: string,
    body: () => unknown,
    options: Pick<StepOptions, 'timeout' | 'asserts'> = {},
  ): object => {
    if (typeof sentence !== 'string' || typeof body !== 'function') {
      throw new UsageError(`An ad-hoc step takes a sentence and a function: step('it happens', async () => { ... })`);
    }
    warnOfUnknownOptions('An ad-hoc step', options, ['timeout', 'asserts']);
    const { timeout, asserts } = options;
    return call(cursor, { kind: 'ad-hoc', body }, { title: sentence, timeout, asserts }, callAdHoc);
  };
  return callAdHoc;
}

function call(cursor: Cursor, action: Action, options: StepOptions, callee: Caller): object {
  const { run, phase, keyword, named } = cursor;
  const { recording } = run;
  const site = callerOf(callee)();
  const hook = runningHook(recording.testInfo);
  const role = action.kind === 'method' ? action.role : undefined;

  // `when.alice.signs_in().and.bids(10)` names Alice in both sentences.
  const personal = action.kind === 'method' && !detailSteps.has(action.step.method);
  const unnamedActor = role?.actor && personal && keyword && !(named && cursor.prefix.includes(role.actor));
  const prefix = unnamedActor ? [role.actor, ...cursor.prefix] : cursor.prefix;
  const words = prefix.length ? [{ text: `${prefix.join(' ')} ` }] : [];
  const location = sourceLine(recording.testInfo, site);
  const entry: StepEntry = { kind: 'step', phase, keyword, words, status: 'skipped', location, actor: role?.actor };
  if (hook === 'beforeEach') entry.background = true;

  const made: Call = { entry, action, options, site, hook, expectsError: false, awaited: false, progress: 'waiting' };
  if (action.kind === 'method') {
    made.problem = wordStep(recording, entry, action.step, action.args);
    for (const { stage } of action.role.path) recording.addTags(stage.tags);
  } else {
    words.push({ text: options.title ?? '' });
  }

  return link(
    { binding: cursor.binding, run, phase, keyword: '', scope: role?.scope, prefix: [] },
    made,
    run.enqueue(made),
  );
}

/** A step that did not run to its end gives a stand-in, so that the sentences after it can still be recorded. */
function resultOf({ result, action }: Call): unknown {
  return result ? result.value : limitedStandIn(action.kind === 'method' ? action.step.name : 'step');
}

/** What a call returns. Only this is thenable, and its `then` is a function that also has the Then steps. */
function link(cursor: Cursor, made: Call, done: Promise<void>): object {
  const result = (): Promise<unknown> => done.then(() => resultOf(made));
  const self: object = new Proxy(
    { [LINK]: true },
    {
      get(target, name) {
        const phase = PHASES.find((word) => word === name);
        if (phase) {
          const start: Cursor = { ...cursor, phase, keyword: phase, scope: undefined };
          if (phase !== 'then') return open(start);
          return open(start, (...handlers: Parameters<Promise<unknown>['then']>) => {
            made.awaited = true;
            return result().then(...handlers);
          });
        }
        if (name === Symbol.toPrimitive) {
          return function convert(): never {
            throw unawaitedResult(cursor.run, convert);
          };
        }
        if (name === 'comment') {
          return (text: string): object => {
            made.entry.comment = String(text);
            return self;
          };
        }
        if (name === 'expectingError') {
          return (): object => {
            if (made.progress !== 'waiting')
              throw new UsageError('expectingError() came too late. Put it straight after the call.');
            made.expectsError = true;
            return self;
          };
        }
        const following = typeof name === 'string' && next(cursor, name);
        if (following || (name !== 'catch' && name !== 'finally'))
          return following || otherMember(cursor, target, name);
        made.awaited = true;
        const promise = result();
        return promise[name].bind(promise);
      },
    },
  );
  return self;
}
