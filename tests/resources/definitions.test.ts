import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import { defineResources, resource, withStages } from 'playwright-stages';
import { command, container, postgres } from 'playwright-stages/services';
import { packHandle, unpackHandle } from '../../framework/resources/host/handle.js';
import { Log } from '../../framework/resources/logs/log.js';

const start = () => ({});

test.describe('a definition that cannot work says what to change', () => {
  test('a cycle', () => {
    const needs = {};
    const a = resource({ needs, start });
    Object.assign(needs, { b: resource({ needs: { a }, start }) });
    expect(() => defineResources({ a })).toThrow(
      'These resources need each other in a cycle, so none can start first: a -> b -> a.\nRemove one of these needs',
    );
  });

  for (const [outer, inner] of [
    ['run', 'worker'],
    ['run', 'file'],
    ['worker', 'file'],
  ] as const) {
    test(`a ${outer} resource that needs a ${inner} one`, () => {
      const shop = resource({ scope: outer, needs: { db: resource({ scope: inner, start }) }, start });
      expect(() => defineResources({ shop })).toThrow(`Give "shop" scope: '${inner}', or give "db" scope: '${outer}'.`);
    });
  }

  test("a run resource that needs each worker's own database", () => {
    expect(() => defineResources({ shop: resource({ needs: { db: postgres() }, start }) })).toThrow(
      `needs "db", which is different in each worker.\nGive "shop" scope: 'slot', or use postgres({ shared: true })`,
    );
  });

  const mistakes: [() => unknown, string][] = [
    [
      () => defineResources({ shop: resource({ needs: { db: undefined as never }, start }) }),
      'The need "db" of the resource "shop" is not a resource: it is undefined.',
    ],
    [() => defineResources({ db: postgres as never }), 'Call the function, and pass what it returns.'],
    [() => defineResources([postgres()] as never), 'defineResources takes the resources by name'],
    [() => withStages({}, { resources: { db: postgres() } as never }), 'takes what defineResources({ ... }) returns'],
    [() => resource({} as never), 'resource() needs a start function'],
    [
      () => resource({ scope: 'test' as never, start }),
      `scope is 'run', 'slot', 'worker' or 'file', but it was given 'test'`,
    ],
    [
      () => resource({ timeout: Infinity, start }),
      'timeout is a number of milliseconds, or 0 for no limit, but it is Infinity',
    ],
    [() => command({ run: 'npm start' as never }), `No shell is involved. If you want one, ask for it: ['sh', '-c',`],
    [() => command({ run: ['node', undefined as never] }), `but it is [ 'node', undefined ]`],
    [() => command({ run: ['node'], ready: '/health' as never }), `The ready option of command() is 'port', or one of`],
    [() => container('redis' as never), 'container() needs a testcontainers definition'],
    [() => postgres({ provider: 'docker' }), 'postgres://user:password@host:5432/postgres, but it is "docker".'],
    [() => postgres({ provider: 'mysql://me:secret@127.0.0.1/shop' }), 'but it is none of them.'],
    [() => postgres({ provider: 'postgres://127.0.0.1/?dbname=shop' }), `Put the name in the URL's path.`],
  ];
  for (const [mistake, message] of mistakes) test(message, () => expect(mistake).toThrow(message));
});

test('any plain handle crosses unchanged', () => {
  const plain = fc.anything({ withBigInt: true, withDate: true, withMap: true, withSet: true });
  fc.assert(
    fc.property(plain, (handle) => expect(unpackHandle(packHandle('db', handle))).toEqual(handle)),
    { seed: 5, numRuns: 100 },
  );
});

test('a handle that would lose its methods is refused', () => {
  expect(() => packHandle('shop', { urls: new Map([['home', new URL('http://127.0.0.1')]]) })).toThrow(
    'handle.urls[0][1] is an instance of URL',
  );
});

test('a log keeps its last 2,000 lines of up to 4,000 characters, and says when it dropped some', () => {
  const log = new Log();
  for (let line = 1; line < 5000; line++) log.add(`line ${line}\r\n`);
  log.add('x'.repeat(10_000));
  const lines = log.since(0).map(({ text }) => text);
  expect(lines).toHaveLength(2001);
  expect(lines.slice(0, 2)).toEqual(['(only the last 2000 lines are kept)', 'line 3001']);
  expect(lines.at(-1)).toHaveLength(4003);
});
