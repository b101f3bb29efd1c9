/** Which commit and job a report is of, and its links to the repository. */
import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { sourceOf } from '../../framework/support/run-source.js';
import { commitAddress, commitsAddress } from '../../reports/model/places.js';
import { config, expect, type Project, test } from '../support/project.js';
import { spec, STAGES } from './support.js';

function git({ dir }: Project, ...args: string[]) {
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.test', '-c', 'commit.gpgsign=false'];
  return execFileSync('git', [...author, ...args], { cwd: dir, encoding: 'utf8' }).trim();
}

function commit(project: Project) {
  git(project, 'commit', '--allow-empty', '-qm', 'A change');
  return git(project, 'rev-parse', 'HEAD');
}

test('a failing scenario links to the commits since it passed, and to its source', async ({ project, page }) => {
  project.write({
    'e2e/stages.ts': STAGES['stages.ts'],
    'e2e/playwright.config.ts': config({ stages: `report: { formats: ['summary'] }` }),
    'e2e/a b.spec.ts': spec(`scenario('order', ({ when }) => when.the_customer_orders_the_book().then.all_is_well());`),
  });
  git(project, 'init', '-qb', 'trunk');
  const env = {
    GITHUB_REPOSITORY: 'acme/shop',
    GITHUB_RUN_ID: '99',
    GITHUB_RUN_NUMBER: '7',
    GITHUB_WORKFLOW: 'Nightly',
  };
  const good = commit(project);
  await project.run(['-c', 'e2e'], env);
  const bad = commit(project);
  await project.run(['-c', 'e2e'], { ...env, BROKEN: '1' });

  const repository = 'https://github.com/acme/shop';
  expect(project.read('e2e/stages-report/summary.md')).toContain(
    `[the commits since](${repository}/compare/${good}...${bad})`,
  );
  await page.goto(pathToFileURL(project.path('e2e/stages-report/index.html')).href);
  const address = (name: string) => page.getByRole('link', { name }).getAttribute('href');
  expect(await address(`trunk at ${bad.slice(0, 7)}`)).toBe(`${repository}/commit/${bad}`);
  expect(await address('Nightly #7')).toBe(`${repository}/actions/runs/99`);
  expect(await address('Commits since it passed')).toBe(`${repository}/compare/${good}...${bad}`);
  expect(await address('stages.ts:12')).toBe(`${repository}/blob/${bad}/e2e/stages.ts#L12`);
  await page.getByRole('link', { name: 'Order', exact: true }).first().click();
  expect(await address('Source')).toBe(`${repository}/blob/${bad}/e2e/a%20b.spec.ts#L1`);
});

test('a remote gives its web address, without credentials, and only on a host whose links are known', ({ project }) => {
  git(project, 'init', '-q');
  commit(project);
  git(project, 'remote', 'add', 'origin', 'none');
  const addresses = Object.entries({
    'git@github.com:acme/shop.git': 'https://github.com/acme/shop/commit/b',
    'https://ci:token@gitlab.acme.test:8443/web/team/shop.git/':
      'https://gitlab.acme.test:8443/web/team/shop/-/commit/b',
    'ssh://git@bitbucket.org:22/acme/shop': 'https://bitbucket.org/acme/shop/commits/b',
    'https://code.acme.test/shop.git': undefined,
    '/srv/git/github/shop.git': undefined,
  });
  for (const [remote, address] of addresses) {
    git(project, 'remote', 'set-url', 'origin', remote);
    expect(commitAddress({ ...sourceOf(project.dir, {}), commit: 'b' }), remote).toBe(address);
  }
});

test('without git, the variables of the CI tell it', () => {
  const env = {
    CI_PROJECT_URL: 'https://code.acme.test/shop',
    CI_PROJECT_DIR: '/no/such',
    CI_COMMIT_SHA: 'b',
    CI_COMMIT_REF_NAME: 'main',
    CI_PIPELINE_ID: '5',
  };
  const source = sourceOf('/no/such/e2e', env);
  expect(source).toMatchObject({ branch: 'main', job: { name: 'Pipeline #5' }, repository: { folder: 'e2e' } });
  expect(commitsAddress('a', source)).toBe('https://code.acme.test/shop/-/compare/a...b');
  expect(sourceOf('/no/such', {})).toBeUndefined();
});
