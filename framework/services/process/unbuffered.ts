import { chmodSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { guardedTempDir } from '../../resources/leftovers/guard.js';
import type { ResourceContext } from '../../resources/resource.js';

const RUBY_FEATURE = 'playwright_stages_unbuffered';

/**
 * Python and Ruby hold their output back in a pipe, so a log would come late, or never after a crash. Any program may
 * be a script that starts one of them, so each gets these variables. One that was removed on purpose stays removed.
 */
export function unbuffered(env: NodeJS.ProcessEnv, { onStop }: Pick<ResourceContext, 'onStop'>): NodeJS.ProcessEnv {
  const python = { PYTHONUNBUFFERED: '1', ...env };
  if (['RUBYOPT', 'RUBYLIB'].some((name) => name in env && env[name] === undefined)) return python;

  // Ruby has no switch for it, only a file to load first. The program may become another user before Ruby reads that.
  const { path, remove } = guardedTempDir();
  onStop(remove);
  const file = join(path, `${RUBY_FEATURE}.rb`);
  writeFileSync(file, '$stdout.sync = true\n');
  chmodSync(file, 0o644);
  chmodSync(path, 0o755);
  // RUBYOPT cannot quote a path that has a space.
  if (!/\s/.test(file)) return { ...python, RUBYOPT: `-r${file} ${env.RUBYOPT ?? ''}`.trim() };
  const RUBYLIB = [env.RUBYLIB ?? [], path].flat().join(delimiter);
  return { ...python, RUBYLIB, RUBYOPT: `-r${RUBY_FEATURE} ${env.RUBYOPT ?? ''}`.trim() };
}
