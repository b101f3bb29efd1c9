/**
 * Makes Playwright's usual sign-in work with an application for each worker. Cookies know no port, but local storage
 * belongs to an origin. So a setup test notes its resources' ports, and a later context gets the state with its own.
 */
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, BrowserContext, BrowserContextOptions, TestInfo, WorkerInfo } from '@playwright/test';
import { needing, type Fixtures, type Use } from '../../playwright/fixture-needs.js';
import type { ResourceNode } from '../graph.js';
import type { WorkerResources } from './worker-resources.js';
import { takeTurn } from '../stores/setup-turns.js';

type State = BrowserContextOptions['storageState'];
/** A port, by what it is in each worker: a resource's name, and the field of its fixture. */
type Ports = Record<string, string>;

const LOCAL_HOST = /^(127\.|\[::1\]$)|(^|\.)localhost$/;

/** The running test's option, and the way to this worker's ports. */
let current: { storageState?: State; ports(): Promise<Ports> } | undefined;

/** Playwright empties the output folder before each run. */
function folderOf({ config }: WorkerInfo): string {
  return join(config.projects[0]?.outputDir ?? '', `.stages-setup-${process.ppid}`);
}

function portsOf(worker: WorkerResources): Ports {
  const ports: Ports = {};
  for (const { node, client } of worker.ready.values()) {
    const fields =
      typeof client === 'object' ? Object.getOwnPropertyDescriptors(client ?? {}) : { '': { value: client } };
    for (const [field, { value }] of Object.entries<PropertyDescriptor>(fields)) {
      const address = typeof value === 'string' || value instanceof URL ? String(value) : '';
      const port = /port$/i.test(field) ? String(value) : URL.canParse(address) && new URL(address).port;
      if (port) ports[`${node.name} ${field}`] = port;
    }
  }
  return ports;
}

/** Waits for a setup test's turn, and gives the function that ends it. */
export async function beginSetupTest(worker: WorkerResources, testInfo: TestInfo): Promise<() => void> {
  const endTurn = await takeTurn(folderOf(testInfo));
  return () => {
    appendFileSync(join(folderOf(testInfo), 'ports'), `${JSON.stringify(portsOf(worker))}\n`);
    endTurn();
  };
}

async function withOwnPorts(given: State, info: WorkerInfo): Promise<State> {
  const noted = join(folderOf(info), 'ports');
  if (!given || !existsSync(noted) || (typeof given === 'string' && !existsSync(given))) return given;
  const state = typeof given === 'string' ? (JSON.parse(readFileSync(given, 'utf8')) as Exclude<State, string>) : given;
  if (!state?.origins?.length) return given;
  const theirs = readFileSync(noted, 'utf8')
    .split('\n')
    .slice(0, -1)
    .flatMap((line) => Object.entries(JSON.parse(line) as Ports));
  const ours = (await current?.ports()) ?? {};
  const origins = state.origins.map((storage) => {
    const url = new URL(storage.origin);
    const [name = ''] = theirs.findLast(([name, port]) => port === url.port && name in ours) ?? [];
    if (!name || !LOCAL_HOST.test(url.hostname)) return storage;
    url.port = ours[name] ?? url.port;
    return { ...storage, origin: url.origin };
  });
  return { ...state, origins };
}

/** Every way to give a `storageState` passes through `newContext`, or through `setStorageState` where there is one. */
function adaptStorageStates(browser: Browser, info: WorkerInfo): void {
  const newContext = browser.newContext.bind(browser);
  browser.newContext = async (options = {}) => {
    const given = 'storageState' in options ? options.storageState : current?.storageState;
    const storageState = await withOwnPorts(given, info);
    const context = await newContext(storageState === given ? options : { ...options, storageState });
    const set = (context as Partial<BrowserContext>).setStorageState?.bind(context);
    if (set) context.setStorageState = async (state) => set((await withOwnPorts(state, info)) ?? state);
    return context;
  };
}

/** @param resourcesAskedBy The resources that a test has asked for, which may not have started yet. */
export function signInFixtures(
  workerFixture: string,
  resourcesAskedBy: (testInfo: TestInfo) => Set<ResourceNode>,
): Fixtures {
  const noteTest = async (given: Fixtures, use: Use<void>, testInfo: TestInfo): Promise<void> => {
    const worker = given[workerFixture] as WorkerResources | undefined;
    const ports = async (): Promise<Ports> => {
      await Promise.all([...resourcesAskedBy(testInfo)].map((node) => worker?.get(node)));
      return worker ? portsOf(worker) : {};
    };
    current = { storageState: given.storageState as State, ports };
    await use();
    // What stays is for `beforeAll` and for worker fixtures.
    current = { ports };
  };
  const browserFixture = async (given: Fixtures, use: Use<unknown>, info: WorkerInfo): Promise<void> => {
    const worker = given[workerFixture] as WorkerResources | undefined;
    // A worker's first `beforeAll` comes before any test.
    current ??= { ports: () => Promise.resolve(worker ? portsOf(worker) : {}) };
    if (info.config.projects.some(({ dependencies }) => dependencies.length)) {
      adaptStorageStates(given.browser as Browser, info);
    }
    await use(given.browser);
  };
  return {
    browser: [needing(['browser', workerFixture], browserFixture), { scope: 'worker', box: true }],
    _stagesSignIn: [needing([workerFixture, 'storageState'], noteTest), { auto: true, box: true }],
  };
}
