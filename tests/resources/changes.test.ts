import { relative } from 'node:path';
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
