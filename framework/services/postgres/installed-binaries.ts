/** The machine's own Postgres, as a system package or conda-forge installs it. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import type { Binaries } from './embedded-binaries.js';

/** The first whose `initdb` can set up ICU. */
const OLDEST = 15;
/** Debian and Ubuntu keep the server's programs off the PATH. */
const DEBIAN = '/usr/lib/postgresql';
const INITDB = process.platform === 'win32' ? 'initdb.exe' : 'initdb';

/** The first on the PATH, or else Debian's newest. */
export function findInstalledPostgres(): Binaries | undefined {
  const debian = (existsSync(DEBIAN) ? readdirSync(DEBIAN) : []).sort((a, b) => parseFloat(b) - parseFloat(a));
  const folders = [
    ...(process.env.PATH ?? '').split(delimiter).filter(Boolean),
    ...debian.map((version) => join(DEBIAN, version, 'bin')),
  ];
  for (const found of folders.map((folder) => join(folder, INITDB)).filter(existsSync)) {
    const initdb = realpathSync(found);
    const version = /\(PostgreSQL\) (.*)/.exec(String(spawnSync(initdb, ['--version']).stdout))?.[1] ?? '';
    if (!(parseInt(version) >= OLDEST)) continue;
    return {
      name: initdb,
      version,
      folderFor(account) {
        if (spawnSync(initdb, ['--version'], account).status === 0) return dirname(initdb);
        throw new Error(
          `Postgres does not run as root, and no other user can run ${initdb}. Install it in a folder that all can read.`,
        );
      },
    };
  }
  return undefined;
}

export const HOW_TO_INSTALL = `Install Postgres ${OLDEST} or later, as with \`apt-get install postgresql\` or from conda-forge, with initdb on the PATH.`;
