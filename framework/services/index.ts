import '../playwright/one-copy.js';

export { container, type Container, type ContainerOptions } from './container/container.js';
export { folder, type Folder, type FolderOptions } from './folder/folder.js';
export type { Database } from './postgres/database.js';
export { postgres, type PostgresOptions } from './postgres/postgres.js';
export type { MigrationCommand } from './postgres/script-command.js';
export { command, type CommandOptions, type RunningCommand } from './process/command.js';
