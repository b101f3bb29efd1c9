import { relative } from 'node:path';
import { differenceIn } from '../../framework/resources/up/changes/surroundings.js';
import { filesNamedIn } from '../../framework/services/process/named-files.js';
import { expect, test } from '../support/project.js';

test('a command is made from the program, scripts and settings that it names, and not from its output', ({
  project,
}) => {
  const files = ['.env', '.env.test', 'server.js', 'redis.conf', 'target/debug/shop', 'App.java', 'db.json', 'out.log'];
  project.write(Object.fromEntries(files.map((file) => [file, ''])));
  const named = (...words: [string, ...string[]]) =>
    filesNamedIn(words, project.dir).map((file) => relative(project.dir, file));
  expect(named('node', '--env-file=.env', '--env-file', '.env.test', 'server.js')).toEqual([
    '.env',
    '.env.test',
    'server.js',
  ]);
  expect(named('redis-server', 'redis.conf', '--logfile', 'out.log')).toEqual(['redis.conf']);
  expect(named('sh', '-c', 'node server.js; echo done > out.log')).toEqual(['server.js']);
  expect(named('target/debug/shop', 'db.json')).toEqual(['target/debug/shop']);
  expect(named('java', 'App.java', 'absent.yml')).toEqual(['App.java']);
  expect(named('npm', 'start')).toEqual(['package.json']);
});

test("a team's variable counts, though its name begins like one of a tool", () => {
  const counts = (name: string) => !!differenceIn({ cwd: '.', env: {} }, { cwd: '.', env: { [name]: '1' } });
  const teams =
    'PLAYWRIGHT_ENV PW_TENANT HISTORY_DAYS LESSON_MODE PROMPT_VERSION TERMINAL_ID TERM_MONTHS SSH_HOST ' +
    'PW_TEST_TENANT PWTEST_USER PLAYWRIGHT_SKIP_SEEDS npm_config_api_prefix npm_package_config_port __TENANT BROWSER';
  const tools =
    'PLAYWRIGHT_HTML_OPEN PW_TEST_REPORTER HISTSIZE LESSOPEN PROMPT_COMMAND TERM_PROGRAM SSH_AUTH_SOCK ' +
    'npm_config_user_agent npm_lifecycle_event npm_package_json PW_TEST_REUSE_CONTEXT PLAYWRIGHT_JSON_OUTPUT_NAME';
  expect(teams.split(' ').filter((name) => !counts(name))).toEqual([]);
  expect(tools.split(' ').filter(counts)).toEqual([]);
});
