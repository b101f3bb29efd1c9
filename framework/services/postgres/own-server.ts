/** What the servers that we start have in common, embedded or in a container. */
import { randomBytes } from 'node:crypto';

/** The data is thrown away, so nothing waits for the disk. Each log line names its database, and so its worker. */
export const SERVER_FLAGS = [
  'fsync=off',
  'synchronous_commit=off',
  'full_page_writes=off',
  'max_connections=500',
  'timezone=UTC',
  'log_checkpoints=off',
  'log_line_prefix=%m %q%d ',
].flatMap((setting) => ['-c', setting]);

export function newPassword(): string {
  return randomBytes(16).toString('hex');
}

export function superuserUrl(password: string, host: string, port: number): string {
  return `postgres://postgres:${password}@${host}:${port}/postgres`;
}
