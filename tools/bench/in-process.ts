import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { OwnContext } from '../../framework/resources/hooks.js';
import type { Sample } from './measure.js';

/** Lets a benchmark start a resource without Playwright, and stops it afterwards. */
export async function withContext<T>(work: (context: OwnContext) => Promise<T>): Promise<T> {
  const stops: (() => unknown)[] = [];
  try {
    return await work({
      name: 'db',
      signal: new AbortController().signal,
      onStop: (stop) => void stops.unshift(stop),
      log: () => undefined,
      register: () => undefined,
      died: () => undefined,
      tempDir() {
        const path = mkdtempSync(join(tmpdir(), 'stages-bench-'));
        stops.unshift(() => rmSync(path, { recursive: true }));
        return path;
      },
    });
  } finally {
    for (const stop of stops) await stop();
  }
}

export async function timed(work: () => unknown): Promise<Sample> {
  const began = performance.now();
  await work();
  return { ms: performance.now() - began };
}
