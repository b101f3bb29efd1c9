import { spawnSync } from 'node:child_process';

export const lacksPython = () => spawnSync('python3', ['-c', 'import smtplib, ssl']).status !== 0;

/** Windows's own curl insists on a list of revoked certificates, which a throw-away authority has none of. */
export function lacksCurl() {
  const version = String(spawnSync('curl', ['--version']).stdout);
  return !/\bsmtps\b/.test(version) || version.includes('Schannel');
}
