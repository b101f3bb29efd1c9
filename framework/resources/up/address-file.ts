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
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import type { ChannelAddress } from '../../channel/channel.js';
import { LIBRARY_FOLDER } from '../../playwright/call-site.js';
import { guard } from '../leftovers/guard.js';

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
 * It is in the project, because an editor and a terminal may not agree on the temporary folder. Windows knows no file
 * mode, so there it is in the user's profile, which is closed to others.
 */
function fileFor(configFile: string): string {
  // An editor may write the drive's letter in another case, which only the native call undoes.
  const config = realpathSync.native(configFile);
  const name = `playwright-stages-up-${digest(`${process.getuid?.()} ${config}`)}.json`;
  if (process.platform === 'win32') return join(homedir(), 'AppData/Local/playwright-stages', name);
  let folder = dirname(config);
  while (!existsSync(join(folder, 'node_modules')) && folder !== dirname(folder)) folder = dirname(folder);
  if (folder === dirname(folder)) folder = dirname(config);
  return join(folder, 'node_modules/.cache', name);
}

/** A file that another user could have written or read is not trusted, nor is one whose process has gone. */
export function findUp(configFile: string): UpAddress | undefined {
  let file: number | undefined;
  try {
    file = openSync(fileFor(configFile), 'r');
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

/** Replaces any file that is there. It is removed by the function returned, or when this process is killed. */
export function publishUp(configFile: string, address: ChannelAddress): () => void {
  const path = fileFor(configFile);
  const content: UpAddress = { pid: process.pid, address, build: thisBuild() };
  mkdirSync(dirname(path), { recursive: true });
  rmSync(path, { force: true });
  writeFileSync(path, JSON.stringify(content), { flag: 'wx', mode: 0o600 });
  const release = guard({ kind: 'directory', path });
  return () => {
    rmSync(path, { force: true });
    release();
  };
}
