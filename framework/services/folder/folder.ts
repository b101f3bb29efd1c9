import { mkdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Resource, ResourceOptions } from '../../resources/resource.js';
import { defineStore } from '../../resources/stores/define-store.js';
import { declaresFiles, watchingForPrograms } from '../../resources/up/changes/unseen.js';
import { checkValue, isPlainObject } from '../../support/option-checks.js';
import { refuseUnknownOptions } from '../../support/unknown-options.js';
import { FolderStore } from './folder-store.js';
import { checkSeeds, runSeeds, seedPaths, stampOfSeeds, type FolderSeeds } from './seeds.js';
import { remove } from './tree.js';

/**
 * The fixture of {@link folder}: this worker's folder.
 *
 * @example
 * expect(readdirSync(uploads.path)).toContain('cover.png');
 */
export interface Folder {
  /** It is absolute, and stays the same when the folder is reset. */
  readonly path: string;
}

/**
 * What {@link folder} takes.
 *
 * @example
 * folder({ seeds: ({ path }) => mkdirSync(join(path, 'avatars')) });
 */
export interface FolderOptions extends Pick<ResourceOptions<never, 'run'>, 'watch'> {
  /** A folder to copy, a command, a function, or a list of these. They run for each slot, on that slot's own folder. */
  seeds?: FolderSeeds;
  /** Milliseconds for the seeds, and for each reset. The default is 60,000, and 0 is no limit. */
  timeout?: number;
}

/**
 * A folder for an application's files. Each worker gets its own, and each scenario finds it as the seeds and the
 * application's start left it.
 *
 * @example
 * const uploads = folder({ seeds: 'fixtures/uploads' });
 * const shop = command({ scope: 'slot', needs: { uploads }, run, env: ({ uploads }) => ({ UPLOADS: uploads.path }) });
 */
export function folder(options: FolderOptions = {}): Resource<unknown, Folder, 'run', Folder> {
  checkValue('The argument of folder()', options, ['an object', isPlainObject]);
  refuseUnknownOptions('folder()', options, ['seeds', 'watch', 'timeout']);
  const { seeds, watch, timeout } = options;
  checkSeeds(seeds);
  return defineStore({
    noun: 'folder',
    startup: 'kept',
    forWholeRun: "give it a folder of its own with its context's tempDir()",
    timeout,
    watch,
    inputs: seedPaths(seeds),
    start({ tempDir, register }) {
      const asStarted = stampOfSeeds(seeds);
      register({ beforeRun: () => (stampOfSeeds(seeds) === asStarted ? undefined : 'its seeds changed') });
      return tempDir();
    },
    async copy(archive, context) {
      // An application that resolves links then has the same path as its scenario.
      const path = join(realpathSync.native(context.tempDir()), 'folder');
      mkdirSync(path);
      // It can also remove what an application has made read-only.
      context.onStop(() => remove(path));
      const runPart = watchingForPrograms(context, { seeds: declaresFiles(watch) }, 'fixtures');
      await runPart('seeds', () => runSeeds(seeds, path, context));
      const store = new FolderStore(path, archive, context);
      await store.noteSeeded();
      return { handle: { path }, store };
    },
    connect: (handle) => handle,
  });
}
