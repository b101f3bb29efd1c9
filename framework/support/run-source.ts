/** Which commit a run tests, and which CI job makes it. */
import { execFileSync } from 'node:child_process';
import { relative } from 'node:path';

export interface RunSource {
  commit?: string;
  branch?: string;
  job?: { name: string; url?: string };
  /** `folder` is the project's root within the repository. */
  repository?: { url: string; host: 'github' | 'gitlab' | 'bitbucket'; folder: string };
}

interface Told extends Omit<RunSource, 'repository'> {
  remote?: string;
  host?: NonNullable<RunSource['repository']>['host'];
  checkout?: string;
}

const HOSTS = ['github', 'gitlab', 'bitbucket'] as const;

function toldByCi(env: NodeJS.ProcessEnv): Told {
  const job = (name: string | undefined, number: string | undefined, url: string | undefined): Told['job'] =>
    number ? { name: `${name ?? 'Build'} #${number}`, url } : undefined;
  if (env.GITHUB_REPOSITORY) {
    const remote = `${env.GITHUB_SERVER_URL ?? 'https://github.com'}/${env.GITHUB_REPOSITORY}`;
    const { GITHUB_RUN_ID: id, GITHUB_RUN_NUMBER: number = id } = env;
    return {
      commit: env.GITHUB_SHA,
      branch: env.GITHUB_HEAD_REF || env.GITHUB_REF_NAME,
      job: job(env.GITHUB_WORKFLOW, number, `${remote}/actions/runs/${id}`),
      remote,
      host: 'github',
      checkout: env.GITHUB_WORKSPACE,
    };
  }
  if (env.CI_PROJECT_URL) {
    return {
      commit: env.CI_COMMIT_SHA,
      branch: env.CI_COMMIT_REF_NAME,
      job: job('Pipeline', env.CI_PIPELINE_ID, env.CI_PIPELINE_URL),
      remote: env.CI_PROJECT_URL,
      host: 'gitlab',
      checkout: env.CI_PROJECT_DIR,
    };
  }
  if (env.BITBUCKET_BUILD_NUMBER) {
    const { BITBUCKET_BUILD_NUMBER: number, BITBUCKET_COMMIT: commit, BITBUCKET_BRANCH: branch } = env;
    const remote = `https://bitbucket.org/${env.BITBUCKET_REPO_FULL_NAME}`;
    return { commit, branch, job: job('Pipeline', number, `${remote}/pipelines/results/${number}`), remote };
  }
  if (env.SYSTEM_COLLECTIONURI) {
    const project = encodeURIComponent(env.SYSTEM_TEAMPROJECT ?? '');
    const url = `${env.SYSTEM_COLLECTIONURI}${project}/_build/results?buildId=${env.BUILD_BUILDID}`;
    const branch = env.BUILD_SOURCEBRANCH?.replace(/^refs\/heads\//, '');
    return { commit: env.BUILD_SOURCEVERSION, branch, job: job(env.BUILD_DEFINITIONNAME, env.BUILD_BUILDID, url) };
  }
  if (env.CIRCLE_BUILD_NUM) {
    const { CIRCLE_SHA1: commit, CIRCLE_BRANCH: branch } = env;
    return { commit, branch, job: job(env.CIRCLE_JOB, env.CIRCLE_BUILD_NUM, env.CIRCLE_BUILD_URL) };
  }
  if (!env.JENKINS_URL) return {};
  const branch = env.BRANCH_NAME ?? env.GIT_BRANCH?.replace(/^origin\//, '');
  return { commit: env.GIT_COMMIT, branch, job: job(env.JOB_NAME, env.BUILD_NUMBER, env.BUILD_URL) };
}

function git(cwd: string, ...args: string[]): string[] {
  try {
    const stdio = ['ignore', 'pipe', 'ignore'] as ['ignore', 'pipe', 'ignore'];
    return execFileSync('git', args, { cwd, stdio, encoding: 'utf8', timeout: 5000, windowsHide: true }).split(/\r?\n/);
  } catch {
    return [];
  }
}

/** The web address of a remote. It has no user name or token, which a CI's remote often has. */
function webAddressOf(remote: string): URL | undefined {
  const address = remote.replace(/^[^@/:]+@([^/:]+):\/?/, 'ssh://$1/');
  if (!URL.canParse(address)) return undefined;
  const { protocol, host, hostname, pathname } = new URL(address);
  const origin = protocol.startsWith('http') ? `${protocol}//${host}` : `https://${hostname}`;
  return hostname && URL.canParse(origin) ? new URL(origin + pathname.replace(/(\.git)?\/*$/, '')) : undefined;
}

/** What is checked out counts for more than what the CI was started for. */
export function sourceOf(projectFolder: string, env: NodeJS.ProcessEnv = process.env): RunSource | undefined {
  const ci = toldByCi(env);
  const [commit = ci.commit, prefix, head] = git(
    projectFolder,
    'rev-parse',
    'HEAD',
    '--show-prefix',
    '--abbrev-ref',
    'HEAD',
  );
  if (!commit) return ci.job && { job: ci.job };
  const url = webAddressOf(ci.remote ?? git(projectFolder, 'remote', 'get-url', 'origin')[0] ?? '');
  const host = ci.host ?? HOSTS.find((name) => url?.hostname.split('.').includes(name));
  const folder = prefix ?? (ci.checkout && relative(ci.checkout, projectFolder).replaceAll('\\', '/'));
  return {
    commit,
    branch: ci.branch || (head === 'HEAD' ? undefined : head),
    job: ci.job,
    repository: url && host && { url: url.href, host, folder: folder?.replace(/\/$/, '') ?? '' },
  };
}
