import * as fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { FolderStore } from '../../framework/services/folder/folder-store.js';
import type { CopyContext } from '../../framework/resources/resource.js';
import { expectPassed, specFile, withResources } from '../resources/projects.js';
import { expect, ON_WINDOWS, sharedRun, test } from '../support/project.js';
import { elsewhere } from '../support/skips.js';

test.skip(ON_WINDOWS, elsewhere('links and modes are those of POSIX'));

/** Names, kinds, modes, contents, and the times of files. */
function contentsOf(path: Buffer): unknown {
  const stats = fs.lstatSync(path);
  if (stats.isSymbolicLink()) return `link to ${fs.readlinkSync(path)}`;
  if (stats.isFile()) return [stats.mode, Math.round(stats.mtimeMs / 10), fs.readFileSync(path, 'utf8')];
  const names = fs.readdirSync(path, 'buffer').sort(Buffer.compare);
  return [
    stats.mode,
    names.map((name) => [name.toString('hex'), contentsOf(Buffer.concat([path, Buffer.from('/'), name]))]),
  ];
}

const WRITES: ((path: string, other: string, outside: string) => unknown)[] = [
  (path) => fs.writeFileSync(path, 'seed'),
  (path) => fs.appendFileSync(path, 'more'),
  (path) => {
    const { atime, mtime } = fs.statSync(path);
    fs.writeFileSync(path, 'SEED', { flag: 'r+' });
    fs.utimesSync(path, atime, mtime);
  },
  (path) => fs.mkdirSync(path, { recursive: true }),
  (path) => fs.rmSync(path, { recursive: true }),
  (path) => fs.chmodSync(path, 0o700),
  (path, other) => fs.renameSync(path, other),
  (path) => fs.writeFileSync(Buffer.concat([Buffer.from(path), Buffer.from([0x2f, 0xe9])]), 'not UTF-8'),
];
/** They come last in a round, so that the round's own writes do not follow them. */
const LINKS: typeof WRITES = [
  () => undefined,
  (path, _other, outside) => (fs.rmSync(path, { recursive: true, force: true }), fs.symlinkSync(outside, path)),
  (path, _other, outside) => (fs.rmSync(path, { force: true }), fs.symlinkSync(join(outside, 'a'), path)),
  (path, _other, outside) => (fs.rmSync(path, { force: true }), fs.linkSync(join(outside, 'a'), path)),
];
const place = fc.array(fc.constantFrom('a', 'b', 'ü'), { maxLength: 3 });
const round = fc.array(fc.tuple(fc.constantFrom(...WRITES), place, place), { minLength: 3, maxLength: 12 });
const link = fc.tuple(fc.constantFrom(...LINKS), place, place);

test('after random writes a folder is as it was, and nothing outside it is touched', async ({ project }) => {
  const trials = fc.sample(fc.tuple(round, fc.array(fc.tuple(round, link), { minLength: 6, maxLength: 6 })), {
    seed: Number(process.env.SEED ?? 21),
    numRuns: Number(process.env.TRIALS ?? 25),
  });
  let changed = 0;
  for (const [at, [ofSetup, rounds]] of trials.entries()) {
    const seeds = ['folder/a/a', 'folder/a/b/ü', 'folder/b', 'outside/a', 'outside/b/a', 'archive/empty'];
    project.write(Object.fromEntries(seeds.map((name) => [`${at}/${name}`, 'seed'])));
    for (const name of seeds) fs.utimesSync(project.path(`${at}/${name}`), 1e9, 1e9);
    const [path, outside, archive] = ['folder', 'outside', 'archive'].map((name) => project.path(`${at}/${name}`));
    const look = () => [path, outside].map((each) => fs.existsSync(each!) && contentsOf(Buffer.from(each!)));
    const apply = (writes: typeof ofSetup) => {
      for (const [write, one, other] of writes) {
        try {
          write(join(path!, ...one), join(path!, ...other), outside!);
        } catch {
          // One that the system refuses is simply lost.
        }
      }
    };
    const store = new FolderStore(path!, archive!, { name: 'files' } as CopyContext);
    await store.noteSeeded();
    const seeded = look();
    apply(ofSetup.filter(([, one]) => one.length));
    const [layer, left] = [await store.capture([]), look()];
    for (const [count, [writes, last]] of rounds.entries()) {
      const wanted = count % 3 ? left : seeded;
      await store.reset(count % 3 ? [layer] : []);
      expect(look(), `trial ${at}, round ${count}`).toEqual(wanted);
      apply([...writes, last]);
      if (JSON.stringify(look()) !== JSON.stringify(wanted)) changed++;
    }
  }
  expect(changed).toBeGreaterThan(trials.length * 4);
});

test.describe('in a run', () => {
  const run = sharedRun({
    ...withResources(
      `import { symlinkSync, writeFileSync } from 'node:fs';
      import { folder } from 'playwright-stages/services';
      export const resources = defineResources({
        files: folder({ seeds: [() => symlinkSync(process.cwd() + '/seeds/covers', 'seeds/shortcut'), 'seeds',
          { run: ['node', '-e', 'fs.writeFileSync(process.env.FOLDER + "/home", process.argv[1])', 'from a command'] },
          ({ path }) => writeFileSync(path + '/path', path)] }),
        missing: folder({ seeds: 'nowhere' }),
        failing: folder({ seeds: { run: ['node', '-e', 'console.error("no such template"); process.exit(3)'] } }),
      });`,
      `import * as fs from 'node:fs';
      let open;
      for (const round of [1, 2]) test('round ' + round, ({ files: { path } }) => {
        open ??= fs.openSync(path + '/covers/emma.txt');
        const seen = Buffer.alloc(20);
        expect(seen.subarray(0, fs.readSync(open, seen, 0, 20, 0)).toString()).toBe('Emma');
        expect(['home', 'path'].map((name) => fs.readFileSync(path + '/' + name, 'utf8'))).toEqual(['from a command', path]);
        fs.writeFileSync(path + '/shortcut/emma.txt', 'Overwritten');
        mark(path);
      });
      test.describe(() => {
        test.use({ seedsDatabase: true });
        test('leaves its path', ({ files: { path } }) => fs.writeFileSync(path + '/hook.sh', 'cd ' + path));
      });
      test('missing', ({ missing }) => {});
      test('failing', ({ failing }) => {});`,
    ),
    'seeds/covers/emma.txt': 'Emma',
    'b.spec.ts': specFile(`import { folder } from 'playwright-stages/services';
      test('bad options', () => { expect(() => folder({ seeds: 7 })).toThrow('are paths, commands or functions, but one is 7'); });`),
  });

  test("seeds of each kind run on the slot's own folder, and an open file is reset too", () => {
    for (const title of ['round 1', 'round 2']) expectPassed(run.project, title);
    expect(run.project.read('seeds/covers/emma.txt')).toBe('Emma');
  });

  test('the folder is gone after the run', () => {
    expect(run.marks.map((path) => fs.existsSync(path))).toEqual([false, false]);
  });

  test("a setup test's file that names its own folder is warned of", () => {
    expect(run.output).toContain(
      `Warning from the folder "files": A setup test left this worker's own path in hook.sh.`,
    );
  });

  test('bad seeds are explained', () => {
    expectPassed(run.project, 'bad options');
    expect(run.project.test('missing').errors[0]).toContain(`${run.project.path('nowhere')} is no folder`);
    expect(run.project.test('failing').errors[0]).toMatch(/Its seeds command failed: .*3[^]*no such template/);
  });
});
