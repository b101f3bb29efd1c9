import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';

const SCRIPT =
  /\.([cm]?[jt]s|py|rb|ru|php|pl|sh|jar|war|java|go|exs|dll|cmd|bat|ps1)$|^\.{0,2}[\\/]?bin[\\/]|^\.\.?[\\/][^.]+$/;
/** Any other file in a command may be one that it writes, such as a log, or a database in JSON. */
const SETTINGS = /\.(env|conf|cfg|ini|toml|ya?ml|properties)$|(^|[\\/])\.env\.[\w.]+$|(config|settings)[\w.]*\.json$/;
const PACKAGE_MANAGER = /^(npm|pnpm|yarn|bun)(\.cmd|\.exe)?$/;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The files that a command line is certainly made from: its program, scripts and settings, and npm's `package.json`. */
export function filesNamedIn([program, ...args]: [string, ...string[]], cwd: string): string[] {
  // An argument can be `--env-file=.env`, or a whole line for a shell.
  const words = [program, ...args].flatMap((word) => [word, ...word.split(/[\s=;&|'"]+/)]);
  const named = words.filter((word) => SCRIPT.test(word) || SETTINGS.test(word));
  if (basename(program) !== program) named.push(program);
  if (words.some((word) => PACKAGE_MANAGER.test(basename(word)))) named.push('package.json');
  return [...new Set(named.map((word) => resolve(cwd, word)))].filter(isFile);
}
