// Loading a plain dump against psql, on one server. Memory is measured at two sizes, to show that it does not grow.
import { appendFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { postgres } from 'playwright-stages/services';
import { definitionOf } from '../../framework/resources/resource.js';
import { urlOfDatabase, withConnection } from '../../framework/services/postgres/connection.js';
import type { DatabaseAddress } from '../../framework/services/postgres/database.js';
import { timed, withContext } from './in-process.js';
import { alternate, printRatio, rounds, type Sample } from './measure.js';

const ROWS_IN_A_MEGABYTE = 5000;
const TEXT = 'Müller wrote; and wrote again. '.repeat(6);
const FORMS = {
  COPY: ['COPY public.notes (id, text) FROM stdin;\n', (id: number) => `${id}\t${TEXT}.......\n`, '\\.\n'],
  INSERT: ['', (id: number) => `INSERT INTO public.notes VALUES (${id}, '${TEXT.slice(31)}');\n`, ''],
} as const;

/** A process of its own, which does nothing else, so that its peak memory is the load's. */
const LOAD = `
  import { postgres } from ${JSON.stringify(resolve('dist/services.js'))};
  const [, provider, migrations] = process.argv;
  const stops = [], began = performance.now();
  const context = { name: 'db', signal: new AbortController().signal, log() {}, died() {}, onStop: (stop) => stops.unshift(stop) };
  const rows = ({ query }) => query('select count(*)::int from notes').then(({ rows }) => console.log(JSON.stringify(
    { rows: rows[0].count, ms, mb: process.resourceUsage().maxRSS / 1024 })));
  let ms;
  const seeds = [() => (ms = performance.now() - began), rows];
  await postgres({ provider, migrations, seeds, shared: true })[Symbol.for('playwright-stages.resource')].start({}, context);
  for (const stop of stops) await stop();
  process.exit();`;

const run = promisify(execFile);

function writeDump(path: string, form: keyof typeof FORMS, megabytes: number): void {
  const [start, row, end] = FORMS[form];
  writeFileSync(path, `--\n-- PostgreSQL database dump\n--\nCREATE TABLE public.notes (id int, text text);\n${start}`);
  for (let part = 0; part < megabytes; part++) {
    appendFileSync(
      path,
      Array.from({ length: ROWS_IN_A_MEGABYTE }, (_, n) => row(part * ROWS_IN_A_MEGABYTE + n)).join(''),
    );
  }
  appendFileSync(path, `${end}ALTER TABLE ONLY public.notes ADD PRIMARY KEY (id);\n`);
}

await withContext(async (context) => {
  const folder = context.tempDir();
  const { url } = (await definitionOf(postgres({ shared: true }))?.start({}, context)) as DatabaseAddress;
  const onServer = (sql: string): Promise<unknown> => withConnection(url, (server) => server.query(sql));

  const ours = (path: string, megabytes: number) => async (): Promise<Sample> => {
    const { stdout } = await run(process.execPath, ['--input-type=module', '-e', LOAD, url, path]);
    const { rows, ...sample } = JSON.parse(stdout) as Sample & { rows: number };
    if (rows !== megabytes * ROWS_IN_A_MEGABYTE) throw new Error(`Only ${rows} rows were loaded.`);
    return sample;
  };
  const psql = (path: string) => async (): Promise<Sample> => {
    const sample = await timed(async () => {
      await onServer('create database by_psql');
      await run('psql', ['-Xq', '-v', 'ON_ERROR_STOP=1', '-f', path, urlOfDatabase(url, 'by_psql')]);
    });
    await onServer('drop database by_psql');
    return sample;
  };

  for (const form of ['COPY', 'INSERT'] as const) {
    const [usual, larger] = [join(folder, 'usual.sql'), join(folder, 'larger.sql')];
    writeDump(usual, form, 100);
    writeDump(larger, form, 300);
    const medians = await alternate(`A dump of 100 MB, with ${form}`, rounds(3), {
      psql: psql(usual),
      ours: ours(usual, 100),
      'ours, on 300 MB': ours(larger, 300),
    });
    printRatio("our time over psql's", medians.ours.ms / medians.psql.ms, { atMost: 2 });
    printRatio(
      'our memory on 300 MB over that on 100 MB',
      (medians['ours, on 300 MB'].mb ?? NaN) / (medians.ours.mb ?? NaN),
    );
  }
});
