/**
 * All that we use of testcontainers and that it does not publish. A definition has methods that set its options and
 * none that reads them, so they are read from its protected fields.
 */
import type { Readable } from 'node:stream';
import type { GenericContainer } from 'testcontainers';
import { library } from '../../support/libraries.js';
import { LOOPBACK } from '../network.js';

export type LogConsumer = (stream: Readable) => unknown;

type Listed = Record<string, unknown>[];

interface Fields {
  reuse?: boolean;
  logConsumer?: LogConsumer;
  createOpts?: { Labels?: Record<string, string> };
  hostConfig?: { ExtraHosts?: string[]; NetworkMode?: string };
  networkMode?: string;
  networkAliases?: string[];
  filesToCopy?: Listed;
  directoriesToCopy?: Listed;
  contentsToCopy?: Listed;
  archivesToCopy?: Listed;
}

/** The options that testcontainers leaves out of the hash by which it finds a container again. */
export interface UnhashedOptions {
  /** Ports, mounts and limits. */
  host: object;
  extraHosts: string[];
  network: [mode: string | undefined, aliases: string[]];
  /** Files and folders, each with its `source`. */
  copied: Listed;
  /** Texts and archives. */
  contents: Listed;
}

export function asksForReuse(definition: object): boolean {
  return (definition as Fields).reuse === true;
}

export function logConsumerOf(definition: object): LogConsumer | undefined {
  return (definition as Fields).logConsumer;
}

export function unhashedOptionsOf(definition: object): UnhashedOptions {
  const fields = definition as Fields;
  // Each start writes to these two.
  const { ExtraHosts = [], NetworkMode: _mode, ...host } = fields.hostConfig ?? {};
  return {
    host,
    extraHosts: ExtraHosts.filter((entry) => !entry.startsWith('host.testcontainers.internal:')),
    network: [fields.networkMode, fields.networkAliases ?? []],
    copied: [...(fields.filesToCopy ?? []), ...(fields.directoriesToCopy ?? [])],
    contents: [...(fields.contentsToCopy ?? []), ...(fields.archivesToCopy ?? [])],
  };
}

/** A start leaves its hash among the definition's labels, which are part of the next start's hash. */
export function forgetHash(definition: object): void {
  delete (definition as Fields).createOpts?.Labels?.['org.testcontainers.container-hash'];
}

/** A definition that publishes `port` on loopback. testcontainers would publish it on every address of the machine. */
export function publishedOnLoopback(image: string, port: number): GenericContainer {
  class OnLoopback extends library('testcontainers').GenericContainer {
    protected override async beforeContainerCreated(): Promise<void> {
      this.hostConfig.PortBindings = { [`${port}/tcp`]: [{ HostIp: LOOPBACK, HostPort: '0' }] };
    }
  }
  return new OnLoopback(image);
}
