import type { Readable } from 'node:stream';

/** What we use of a started testcontainers container. It is spelt out so that these types need no testcontainers. */
export interface StartedContainer {
  getId(): string;
  getHost(): string;
  getMappedPort(port: number): number;
  stop(): Promise<unknown>;
}

/** A `GenericContainer`, or the container of a testcontainers module, that has not been started. */
export interface ContainerDefinition<Started extends StartedContainer> {
  withLabels(labels: Record<string, string>): unknown;
  withLogConsumer(consumer: (stream: Readable) => unknown): unknown;
  start(): Promise<Started>;
}
