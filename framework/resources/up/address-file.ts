/** How a run finds the `up` of its config: a file with the channel's key, which only their user can read. */
import { createHash } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { ChannelAddress } from '../../channel/channel.js';
import { LIBRARY_FOLDER } from '../../playwright/call-site.js';
import { messageOf } from '../failure.js';
import { guard } from '../leftovers/guard.js';

const LOOK_EVERY = 500;

export interface UpAddress {
  pid: number;
  address: ChannelAddress;
  /** Differs between two builds of this package, whose calls may differ too. */
  build: string;
}

const digest = (content: string | Buffer): string => createHash('sha256').update(content).digest('hex').slice(0, 16);

/** The file names each chunk that it imports by that chunk's content. */
export function thisBuild(): string {
  return digest(readFileSync(join(LIBRARY_FOLDER, 'resource-host.js')));
}

/**
 * `up` writes to the first that it can, and a run looks in all, since a nearer `node_modules` can appear meanwhile. The
 * project comes first, because an editor and a terminal may not agree on the home or the temporary folder. Windows
 * knows no file mode, so there it is in the user's profile, which is closed to others.
 */
function placesFor(configFile: string): string[] {
  // An editor may write the drive's letter in another case, which only the native call undoes.
  const config = realpathSync.native(configFile);
  const name = `playwright-stages-up-${digest(`${process.getuid?.()} ${config}`)}.json`;
  if (process.platform === 'win32') return [join(homedir(), 'AppData/Local/playwright-stages', name)];
  const modules: string[] = [];
  for (let folder = config; folder !== dirname(folder); folder = dirname(folder))
    modules.push(join(dirname(folder), 'node_modules'));
  const caches = modules.filter((folder) => existsSync(folder)).map((folder) => join(folder, '.cache'));
  return [...caches, join(homedir(), '.cache/playwright-stages'), tmpdir()].map((folder) => join(folder, name));
}

/** A file that another user could have written or read is not trusted, nor is one whose process has gone. */
function readAddress(path: string): UpAddress | undefined {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    const { uid, mode } = fstatSync(file);
    if (process.getuid && (uid !== process.getuid() || mode & 0o077)) return undefined;
    const found = JSON.parse(readFileSync(file, 'utf8')) as UpAddress;
    return found.pid > 0 && typeof found.address === 'string' && process.kill(found.pid, 0) ? found : undefined;
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export function findUp(configFile: string): UpAddress | undefined {
  return placesFor(configFile).map(readAddress).find(Boolean);
}

function write(configFile: string, content: UpAddress): { path: string; release(): void } {
  const problems: string[] = [];
  for (const path of placesFor(configFile)) {
    try {
      mkdirSync(dirname(path), { recursive: true });
      rmSync(path, { force: true });
      writeFileSync(path, JSON.stringify(content), { flag: 'wx', mode: 0o600 });
      return { path, release: guard({ kind: 'directory', path }) };
    } catch (error) {
      problems.push(messageOf(error));
    }
  }
  throw new Error(['There is no place for the file by which runs find `up`.', ...problems].join('\n  '));
}

/** Replaces any file that is there. It is removed by the function returned, or when this process is killed. */
export function publishUp(configFile: string, address: ChannelAddress): () => void {
  const content: UpAddress = { pid: process.pid, address, build: thisBuild() };
  let file = write(configFile, content);
  // `npm ci` empties node_modules.
  const timer = setInterval(() => {
    try {
      if (existsSync(file.path)) return;
      const lost = file;
      file = write(configFile, content);
      if (lost.path !== file.path) lost.release();
    } catch {
      // The config or its folder is gone for a moment too.
    }
  }, LOOK_EVERY).unref();
  return () => {
    clearInterval(timer);
    rmSync(file.path, { force: true });
    file.release();
  };
}
