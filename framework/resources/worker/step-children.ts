/** A worker's end stops a failed scenario's code, but not the programs that its steps started. The watchdog does that. */
import type { ChildProcess } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import type { TestInfo } from '@playwright/test';
import { currentStep } from '../../engine/current-step.js';
import { LIBRARY_FOLDER } from '../../playwright/call-site.js';
import { guardChild } from '../leftovers/guard.js';

const started = new WeakMap<TestInfo, { child: ChildProcess; from: number }[]>();

function note(message: unknown): void {
  const testInfo = currentStep()?.recording.testInfo;
  const child = (message as { process: ChildProcess }).process;
  if (testInfo) started.set(testInfo, [...(started.get(testInfo) ?? []), { child, from: Date.now() }]);
}

/** Once in each worker. */
export function noteStepChildren(): void {
  subscribe('child_process', note);
}

/** Those that still run are stopped when this worker ends. Our own helpers have their own end. */
export function guardStepChildren(testInfo: TestInfo): void {
  for (const { child, from } of started.get(testInfo) ?? []) {
    const isRunning = child.exitCode === null && child.signalCode === null;
    if (isRunning && !child.spawnargs.some((argument) => argument.startsWith(LIBRARY_FOLDER))) guardChild(child, from);
  }
}
