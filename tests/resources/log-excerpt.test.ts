import fc from 'fast-check';
import { excerptOf } from '../../framework/resources/logs/excerpt.js';
import { Log } from '../../framework/resources/logs/log.js';
import { expect, test } from '../support/project.js';

const times = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => line(n + 1).split('\n')).flat();

const LOGS: Record<string, { cause: string; around(cause: string): string[] }> = {
  Ruby: {
    cause: "/app/config.rb:3:in `fetch': key not found: SECRET (KeyError)",
    around: (cause) => [cause, ...times(60, (n) => `\tfrom /gems/error_handler.rb:${n}:in \`call'`)],
  },
  Rake: {
    cause: 'PG::UndefinedTable: ERROR:  relation "books" does not exist',
    around: (cause) => [
      'rake aborted!',
      cause,
      ...times(60, (n) => `/gems/a.rb:${n}:in \`exec'`),
      'Tasks: TOP => db:migrate',
    ],
  },
  Java: {
    cause: 'Caused by: java.net.ConnectException: Connection refused',
    around: (cause) => {
      const frames = times(40, (n) => `\tat org.shop.ErrorHandler.run(ErrorHandler.java:${n})`);
      return [
        'Exception in thread "main" java.lang.IllegalStateException',
        ...frames,
        cause,
        ...frames,
        '\t... 12 more',
      ];
    },
  },
  Python: {
    cause: "KeyError: 'SECRET'",
    around: (cause) => [
      'Traceback (most recent call last):',
      ...times(30, (n) => `  File "app.py", line ${n}, in boot\n    raise ValueError(${n})`),
      cause,
      ...times(25, (n) => `closing pool ${n}`),
    ],
  },
  Go: {
    cause: 'panic: no database',
    around: (cause) => [
      cause,
      '',
      'goroutine 1 [running]:',
      ...times(30, (n) => `main.boot(0x${n})\n\t/app/main.go:${n} +0x1d`),
    ],
  },
  'an unknown language': {
    cause: '** could not open shop.conf',
    around: (cause) => [cause, ...times(60, (n) => `{shop_sup,init,${n}}`)],
  },
  'a stack overflow': {
    cause: 'stack level too deep',
    around: (cause) => [cause, ...times(9000, () => "\tfrom /app/a.rb:1:in `again'")],
  },
};

for (const [name, { cause, around }] of Object.entries(LOGS)) {
  test(`the cause is found in the log of ${name}`, () => {
    const log = new Log();
    for (const line of [...times(30, (n) => `loading part ${n}`), ...around(cause)]) log.add(line);
    const excerpt = excerptOf(log.all());
    expect(excerpt.cause).toContain(cause);
    expect(excerpt.lines).toContain(cause);
  });
}

test('an excerpt is short, and ends as the log does', () => {
  const line = fc.oneof(fc.string(), fc.constantFrom('    at boot (a.js:1:1)', 'Error: no', 'it failed', ''));
  fc.assert(
    fc.property(fc.array(line, { maxLength: 200, size: 'max' }), (log) => {
      const { lines, cause } = excerptOf(log);
      expect(lines.length).toBeLessThanOrEqual(26);
      expect(lines.at(-1)).toBe(log.at(-1));
      expect(cause.length).toBeLessThanOrEqual(2);
    }),
    { seed: 13, numRuns: 50 },
  );
});
