/** Places in the source, and their addresses in the repository. The HTML viewer bundles this too. */
import type { Run, Source, SourceLine } from './report-types.js';

/** Joins paths that have forward slashes. */
export function joined(...paths: (string | undefined)[]): string {
  const parts: string[] = [];
  for (const part of paths.flatMap((path) => path?.split('/') ?? [])) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part && part !== '.') parts.push(part);
  }
  return parts.join('/');
}

/** From the project's root. */
export function place({ file, line }: SourceLine, { testFolder }: Pick<Run, 'testFolder'>): string {
  return `${testFolder ? joined(testFolder, file) : file}:${line}`;
}

export function shortCommit(commit: string): string {
  return commit.slice(0, 7);
}

const ROUTES = {
  github: { commit: 'commit', file: 'blob', line: 'L' },
  gitlab: { commit: '-/commit', file: '-/blob', line: 'L' },
  bitbucket: { commit: 'commits', file: 'src', line: 'lines-' },
};

export function commitAddress({ repository, commit }: Source = {}): string | undefined {
  return repository && commit && `${repository.url}/${ROUTES[repository.host].commit}/${commit}`;
}

/** The commits after `since`, up to the run's own. */
export function commitsAddress(since: string, { repository, commit }: Source = {}): string | undefined {
  if (!repository || !commit || commit === since) return undefined;
  if (repository.host === 'bitbucket') return `${repository.url}/branches/compare/${commit}%0D${since}`;
  return `${repository.url}/${repository.host === 'gitlab' ? '-/' : ''}compare/${since}...${commit}`;
}

export function lineAddress({ file, line }: SourceLine, { source = {}, testFolder }: Run): string | undefined {
  const { repository, commit } = source;
  const path = joined(repository?.folder, testFolder, file);
  if (!repository || !commit || /^\.\.\/|(^|\/)node_modules\/|\p{Surrogate}/u.test(path)) return undefined;
  const route = ROUTES[repository.host];
  return `${repository.url}/${route.file}/${commit}/${path.split('/').map(encodeURIComponent).join('/')}#${route.line}${line}`;
}

/** Such as `main at 1a2b3c4`. */
export function versionName({ branch, commit }: Source = {}): string {
  return [branch, commit && shortCommit(commit)].filter(Boolean).join(' at ');
}
