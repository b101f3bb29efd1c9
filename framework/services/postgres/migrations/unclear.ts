import { shown } from '../sql/decode.js';

const COMMANDS = {
  Atlas: `['atlas', 'migrate', 'apply', '--env', 'test']`,
  Flyway: `['flyway', 'migrate']`,
  goose: `['goose', 'up']`,
  'graphile-migrate': `['graphile-migrate', 'watch', '--once']`,
  Liquibase: `['liquibase', 'update']`,
  MyBatis: `['migrate', 'up']`,
  Sqitch: `['sqitch', 'deploy']`,
  tern: `['tern', 'migrate']`,
  yoyo: `['yoyo', 'apply', '--batch']`,
  Knex: `['knex', 'migrate:latest']`,
  Rails: `['bin/rails', 'db:migrate']`,
  Django: `['python', 'manage.py', 'migrate']`,
};

export type Tool = keyof typeof COMMANDS;

/** Refuses what only the tool itself can be sure of, and shows how to run that. */
export function unclear(path: string, cause: string, tool?: Tool, line?: number): Error {
  return new Error(
    `${shown(path)}${line ? `:${line}` : ''} ${cause}.\nRun your migration tool itself${tool ? `, as for ${tool}` : ''}:\n\n` +
      `  migrations: { run: ${tool ? COMMANDS[tool] : `['your-tool', 'up']`}, env: ({ url }) => ({ DATABASE_URL: url }) }\n\n` +
      'Or list the .sql files that should run, in their order.',
  );
}
