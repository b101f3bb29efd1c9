/** The machine's own Postgres, as a system package or conda-forge installs it. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import type { Binaries } from './embedded-binaries.js';

/** The first whose `initdb` can set up ICU. */
const OLDEST = 15;
const INITDB = process.platform === 'win32' ? 'initdb.exe' : 'initdb';
/** Installers that keep the server's programs off the PATH: the folder of their versions, and how each is named. */
const OFF_THE_PATH: [folder: string, prefix: string][] = [
  ['/usr/lib/postgresql', ''],
  ['/usr', 'pgsql-'],
  ['/opt/homebrew/opt', 'postgresql@'],
  ['/usr/local/opt', 'postgresql@'],
  ['/Applications/Postgres.app/Contents/Versions', ''],
  ['/Library/PostgreSQL', ''],
  [join(process.env.ProgramFiles ?? 'C:\\Program Files', 'PostgreSQL'), ''],
];

function newestFirst([folder, prefix]: [string, string]): string[] {
  const versionOf = (name: string): number => (name.startsWith(prefix) ? parseFloat(name.slice(prefix.length)) : NaN);
  try {
    const versions = readdirSync(folder).filter((name) => versionOf(name) > 0);
    return versions.sort((a, b) => versionOf(b) - versionOf(a)).map((name) => join(folder, name, 'bin'));
  } catch {
    return [];
  }
}

/** The first on the PATH, or else an installer's newest. */
export function findInstalledPostgres(): Binaries | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter).filter(Boolean), ...OFF_THE_PATH.flatMap(newestFirst)];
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

export const HOW_TO_INSTALL = `Install Postgres ${OLDEST} or later, as with \`apt-get install postgresql\`, from Homebrew or conda-forge, or with the Windows installer.`;
