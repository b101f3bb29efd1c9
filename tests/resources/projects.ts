import { chmodSync, mkdtempSync, readdirSync, readFileSync, readlinkSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { config, expect, test as base, type Files, type Project, type Running } from '../support/project.js';
import { elsewhere } from '../support/skips.js';

/** A project whose resources.ts holds `definitions`, which export `resources`, and whose a.spec.ts holds `spec`. */
export function withResources(definitions: string, spec: string, playwright = ''): Files {
  return {
    'playwright.config.ts': config({
      imports: `import { resources } from './resources';`,
      stages: 'resources',
      playwright,
    }),
    'resources.ts': `
      import { defineResources, resource } from 'playwright-stages';
      import { command, container, postgres } from 'playwright-stages/services';
      const mark = (text) => console.log('%%' + text);
      const noisy = (name, options) => resource({ ...options, start(_needs, { onStop }) {
        mark('start ' + name);
        onStop(() => mark('stop ' + name));
        return { pid: process.pid };
      } });
      ${definitions}`,
    'a.spec.ts': specFile(spec),
  };
}

export function specFile(spec: string) {
  return `
    import { expect } from '@playwright/test';
    import { resources } from './resources';
    const { test } = resources;
    const mark = (text) => console.log('%%' + text);
    ${spec}`;
}

/** The text attachments of a test's last attempt, by name. */
export function attachmentsOf(project: Project, title: string): Record<string, string> {
  const { attachments } = project.test(title).results.at(-1)!;
  const inline = attachments.filter(({ body }) => body !== undefined);
  return Object.fromEntries(inline.map(({ name, body }) => [name, Buffer.from(body!, 'base64').toString()]));
}

/** Fails with the test's errors unless it passed. */
export function expectPassed(project: Project, title: string) {
  const { errors, status } = project.test(title);
  expect(errors).toEqual([]);
  expect(status).toBe('expected');
}

/** What follows `%%LABEL ` in the output, once that has been printed. */
export async function waitForMark(running: Running, label: string, count = 1) {
  const find = () => [...running.output().matchAll(new RegExp(`%%${label} ?(.*)\\n`, 'g'))][count - 1]?.[1];
  const seenOrEnded = () => find() !== undefined || running.child.exitCode !== null;
  await expect.poll(seenOrEnded, { timeout: 120_000, intervals: [50] }).toBe(true);
  expect(find(), running.output()).toBeDefined();
  return find()!;
}

export function accepts(port: number) {
  return new Promise<boolean>((resolve) => {
    const socket = connect(port, '127.0.0.1', () => resolve(Boolean(socket.destroy())));
    socket.on('error', () => resolve(false));
  });
}

/** A temporary folder for one run, by which everything that the run leaves can be found. It needs Linux's /proc. */
export class Traces {
  readonly folder = mkdtempSync(join(tmpdir(), 'stages-traces-'));
  readonly env = { TMPDIR: this.folder, PWTEST_CACHE_DIR: join(tmpdir(), `stages-test-cache-${process.getuid?.()}`) };

  constructor() {
    chmodSync(this.folder, 0o1777);
  }

  /** Postgres overwrites its environment, and is found by its working directory. */
  processes() {
    return readdirSync('/proc').flatMap((pid) => {
      try {
        const ours =
          readFileSync(`/proc/${pid}/environ`, 'latin1').includes(`TMPDIR=${this.folder}\0`) ||
          readlinkSync(`/proc/${pid}/cwd`).startsWith(this.folder);
        return ours && Number(pid) ? { pid: Number(pid), command: readFileSync(`/proc/${pid}/cmdline`, 'utf8') } : [];
      } catch {
        return [];
      }
    });
  }

  left() {
    const files = readdirSync(this.folder).filter((name) => !/^(node-compile-cache|testcontainers-)/.test(name));
    return [...this.processes().map(({ command }) => command), ...files];
  }

  dispose() {
    for (const { pid } of this.processes()) process.kill(pid, 'SIGKILL');
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

export const test = base.extend<{ traces: Traces }>({
  traces: async ({}, use) => {
    base.skip(process.platform !== 'linux', elsewhere("finding a run's processes needs /proc"));
    const traces = new Traces();
    await use(traces);
    traces.dispose();
  },
});
