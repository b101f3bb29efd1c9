/** What the benchmarks compare with. They are no dependencies of the package, and a workspace under `peers/` finds them. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

// cucumber-js 12 is the last for Node 20.
const PEERS = { 'playwright-bdd': '9.2.1', '@cucumber/cucumber': '12.9.0', mockttp: '4.7.0' };
export const PEERS_FOLDER = resolve('.cache/bench/peers');

export function installPeers(): void {
  if (Object.keys(PEERS).every((name) => existsSync(join(PEERS_FOLDER, 'node_modules', name)))) return;
  mkdirSync(PEERS_FOLDER, { recursive: true });
  writeFileSync(join(PEERS_FOLDER, 'package.json'), JSON.stringify({ dependencies: PEERS }));
  // Without its peer, playwright-bdd finds the same Playwright as the other contenders.
  execFileSync('npm', ['install', '--legacy-peer-deps', '--prefix', PEERS_FOLDER], { stdio: 'inherit' });
}
