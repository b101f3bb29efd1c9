import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { getContainerRuntimeClient } from 'testcontainers';
import { accepts, attachmentsOf, expectPassed, waitForMark, withResources } from '../resources/projects.js';
import { expect, ON_WINDOWS, sharedRun, test } from '../support/project.js';
import { elsewhere, WITHOUT_ENGINE } from '../support/skips.js';
import { seededState } from '../database/seeded-state.js';

const BUSYBOX = `
  import { GenericContainer, Wait } from 'testcontainers';
  const busybox = (script) => new GenericContainer(process.env.STAGES_TEST_BUSYBOX_IMAGE).withCommand(['sh', '-c', script]);
  const web = () => busybox('echo hello >/tmp/index.html; echo serving; httpd -f -vv -p 80 -h /tmp').withExposedPorts(80);`;

test('with no container runtime, the error says so, and how to get one', async ({ project }) => {
  project.write(
    withResources(
      `export const resources = defineResources({ db: postgres({ provider: 'container' }), box: container(() => undefined) });`,
      `test('db', ({ db }) => {}); test('box', ({ box }) => {});`,
    ),
  );
  await project.run([], { DOCKER_HOST: `unix://${project.path('missing.sock')}` });
  for (const title of ['db', 'box']) {
    expect(project.test(title).errors[0]).toMatch(
      /No container runtime was found: DOCKER_HOST is unix:.*missing.sock[^]*Install and start Docker/,
    );
  }
});

test('a socket that the user may not open is named, with the way in', async ({ project }) => {
  test.skip(ON_WINDOWS, elsewhere('it needs a Unix socket'));
  const folder = mkdtempSync(join(tmpdir(), 'engine-'));
  const socket = join(folder, 'docker.sock');
  const server = createServer().listen(socket);
  await once(server, 'listening');
  chmodSync(folder, 0o755);
  chmodSync(socket, 0);
  project.write(
    withResources(
      `import 'testcontainers';
      export const resources = defineResources({ box: container({ scope: 'worker', define: () => undefined }) });`,
      `const plain = test.extend({ ordinary: [async ({}, use) => { if (!process.getuid()) process.seteuid(65534); await use(); }, { scope: 'worker' }] });
      plain('box', ({ ordinary, box }) => {});`,
    ),
  );
  const ways = [{ DOCKER_HOST: `unix://${socket}` }, { DOCKER_HOST: undefined, XDG_RUNTIME_DIR: folder, HOME: folder }];
  // Without DOCKER_HOST, this machine's own engine would be asked first.
  for (const env of existsSync('/var/run/docker.sock') ? ways.slice(0, 1) : ways) {
    await project.run([], env);
    expect(project.test('box').errors[0]).toMatch(/no permission to use the container engine at .*docker\.sock\.\nAdd/);
  }
  server.close();
  rmSync(folder, { recursive: true });
});

test.describe('on a real engine', () => {
  test.skip(...WITHOUT_ENGINE);

  const engine = async () => (await getContainerRuntimeClient()).container.dockerode;
  const containers = async () => (await engine()).listContainers({ all: true });
  const containerIds = async () => (await containers()).map(({ Id }) => Id);

  async function remove(listed: { Id: string }[]) {
    for (const { Id } of listed) {
      const container = (await engine()).getContainer(Id);
      await container.kill();
      await container.remove({ force: true });
    }
  }

  test.describe('container()', () => {
    const run = sharedRun(
      withResources(
        `${BUSYBOX}
        import { AbstractStartedContainer } from 'testcontainers';
        import { smtpServer } from 'playwright-stages/mail';
        class Site extends GenericContainer {
          async start() {
            const started = new AbstractStartedContainer(await super.start());
            return Object.assign(started, { getUrl: () => 'http://' + started.getHost() + ':' + started.getMappedPort(80) });
          }
        }
        const mail = smtpServer();
        export const resources = defineResources({
          mail,
          web: container(web().withLogConsumer((stream) => stream.once('data', (line) => mark('own consumer: ' + line.trim())))),
          site: container({
            scope: 'worker',
            define: () => new Site(process.env.STAGES_TEST_BUSYBOX_IMAGE).withCommand(['httpd', '-f', '-h', '/etc']).withExposedPorts(80),
            details: (started) => ({ url: started.getUrl() }),
          }),
          sender: container({ scope: 'worker', needs: { mail }, async define({ mail }, { reach }) {
            const smtp = await reach(mail);
            process.env.RELAY = smtp.port;
            return busybox('echo up; sleep 600').withEnvironment({ SMTP: smtp.host + ' ' + smtp.port }).withWaitStrategy(Wait.forLogMessage('up'));
          }, details: (started) => ({ exec: (script) => started.exec(['sh', '-c', script]) }) }),
          broken: container(() => busybox('echo bad config; exit 3').withWaitStrategy(Wait.forLogMessage('ready'))),
          stuck: container({ timeout: 15000, define: () => busybox('hostname; sleep 600').withWaitStrategy(Wait.forLogMessage('ready')) }),
        });`,
        `
        import { connect } from 'node:net';
        import { getContainerRuntimeClient } from 'testcontainers';
        test('mail', async ({ sender, mail }) => {
          const to = mail.address('reader');
          const lines = ['HELO box', 'MAIL FROM:<box@example.com>', 'RCPT TO:<' + to + '>', 'DATA', 'Subject: From inside\\\\r\\\\n\\\\r\\\\nHi\\\\r\\\\n.', 'QUIT'];
          await sender.exec('(' + lines.map((line) => 'sleep 0.5; printf "' + line + '\\\\r\\\\n"').join('; ') + ') | nc $SMTP');
          expect((await mail.waitFor({ to })).subject).toBe('From inside');
          const answer = await new Promise((resolve) => connect(+process.env.RELAY, '127.0.0.1').on('data', resolve).on('error', () => {}).on('close', () => resolve('dropped')));
          expect(answer).toBe('dropped');
        });
        test('web', async ({ web }) => {
          mark('id ' + web.id);
          expect(web.ports).toEqual({ 80: web.port });
          expect(await (await fetch('http://' + web.host + ':' + web.port)).text()).toBe('hello\\n');
          expect(await web.logs()).toMatch(/^serving\\n/);
        });
        test('module', async ({ site }) => {
          mark('id ' + site.id);
          expect(await (await fetch(site.url + '/passwd')).text()).toContain('root:x:0');
        });
        test('fails', async ({ web }) => {
          await fetch('http://' + web.host + ':' + web.port + '/during');
          await expect.poll(web.logs).toContain('/during');
          await new Promise((resolve) => setTimeout(resolve, 1000));
          throw new Error('planned');
        });
        test('kills it', async ({ web }) => (await getContainerRuntimeClient()).container.getById(web.id).kill());
        test('broken', ({ broken }) => {});
        test('stuck', ({ stuck }) => {});
        test('needs the dead one', ({ web }) => {});`,
      ),
    );

    test('gives host, ports and logs', () => {
      expectPassed(run.project, 'web');
      expect(run.marks).toContain('own consumer: serving');
      expect(attachmentsOf(run.project, 'fails')['log of web']).toContain('url:/during');
    });

    test('takes a module, with its details', () => expectPassed(run.project, 'module'));

    test('lets a container, and nothing else, reach the SMTP server through the relay', () =>
      expectPassed(run.project, 'mail'));

    test('tells a failed start with the log, and names a death', () => {
      expect(run.project.test('broken').errors[0]).toMatch(/The resource "broken" failed to start[^]*bad config/);
      expect(run.project.test('needs the dead one').errors[0]).toContain(
        'The resource "web" died during the run: Its container exited with code 137.',
      );
    });

    test('removes its containers, also one that never became ready', async () => {
      const stuck = /timed out after 15000 ms[^]*\| ([0-9a-f]{12})/.exec(run.project.test('stuck').errors[0]!)![1]!;
      const ours = [stuck, ...run.marks.flatMap((mark) => /^id (.+)/.exec(mark)?.[1] ?? [])];
      expect(ours).toHaveLength(3);
      expect((await containerIds()).filter((id) => ours.some((each) => id.startsWith(each)))).toEqual([]);
    });
  });

  test('a container with scope slot stays after a failure, unless it has ended or hangs', async ({ project }) => {
    project.write(
      withResources(
        `${BUSYBOX}
        const box = container({ scope: 'slot', define: web, beforeScenario: ({ id }) => mark(id) });
        export const resources = defineResources({ box });`,
        `import { getContainerRuntimeClient } from 'testcontainers';
        const inEngine = async ({ id }) => (await getContainerRuntimeClient()).container.getById(id);
        test('fails', ({ box }) => { throw new Error('planned'); });
        test('freezes it', async ({ box }) => { await (await inEngine(box)).kill({ signal: 'SIGSTOP' }); throw new Error('planned'); });
        test('kills it', async ({ box }) => { await (await inEngine(box)).kill(); await new Promise(() => {}); });
        test('finds it well', async ({ box }) => expect((await fetch('http://' + box.host + ':' + box.port)).ok).toBe(true));`,
      ),
    );
    const { marks } = await project.run();
    expect(marks.map((id) => marks.indexOf(id))).toEqual([0, 0, 2, 3]);
    expect(project.test('kills it').errors).toEqual([expect.stringContaining('Its container exited with code 137.')]);
    expectPassed(project, 'finds it well');
    expect((await containerIds()).filter((id) => marks.includes(id))).toEqual([]);
  });

  test("on an engine in a VM, one worker's way to this machine outlasts another worker", async ({ project }) => {
    project.write(
      withResources(
        `${BUSYBOX}
        import os from 'node:os';
        import { syncBuiltinESMExports } from 'node:module';
        import { getContainerRuntimeClient, getReaper } from 'testcontainers';
        import { smtpServer } from 'playwright-stages/mail';
        os.hostname = () => 'not the engine';
        syncBuiltinESMExports();
        const mail = smtpServer({ scope: 'run' });
        export const resources = defineResources({
          mail,
          sender: container({ scope: 'worker', needs: { mail }, async define({ mail }, { reach }) {
            // As under Ryuk, the workers share one session, and so one helper, which neither removes.
            if (process.env.SESSION) {
              (await getReaper(await getContainerRuntimeClient())).sessionId = process.env.SESSION;
              process.env.TESTCONTAINERS_RYUK_DISABLED = 'no';
            }
            const smtp = await reach(mail);
            mark('host ' + smtp.host);
            return busybox('echo up; sleep 600').withEnvironment({ SMTP: smtp.host + ' ' + smtp.port }).withWaitStrategy(Wait.forLogMessage('up'));
          }, details: (started) => ({ greeting: async () => (await started.exec(['sh', '-c', '(sleep 2; echo QUIT) | nc $SMTP'])).output }) }),
        });`,
        `import { existsSync, readFileSync, writeFileSync } from 'node:fs';
        const appears = (file) => expect.poll(() => existsSync(file), { timeout: 60000 }).toBe(true);
        test('first', async ({ sender }) => {
          expect(await sender.greeting()).toContain('220 ');
          writeFileSync('first', String(process.pid));
          if (process.env.SESSION) await appears('second').then(() => { throw new Error('ends its worker'); });
        });
        test.describe(() => {
          test.beforeAll(() => appears('first'));
          test('second', async ({ sender }) => {
            writeFileSync('second', '');
            await expect.poll(() => existsSync('/proc/' + readFileSync('first', 'utf8')), { timeout: 60000 }).toBe(false);
            expect(await sender.greeting()).toContain('220 ');
          });
        });`,
        'workers: 2, fullyParallel: true, timeout: 120000,',
      ),
    );
    const helpers = async () => (await containers()).filter(({ Labels }) => Labels['org.testcontainers.sshd']);
    const { marks } = await project.run(['--grep', 'first']);
    expectPassed(project, 'first');
    expect([marks, await helpers()]).toEqual([['host host.testcontainers.internal'], []]);

    rmSync(project.path('first'));
    await project.run([], { SESSION: 'shared' });
    const left = await helpers();
    await remove(left);
    expectPassed(project, 'second');
    expect(left).toHaveLength(1);
  });

  test('withReuse() keeps a container for each slot, until its definition or a watched file changes', async ({
    project,
  }) => {
    project.write({
      'page.html': 'one',
      ...withResources(
        `${BUSYBOX}
        const define = () => web().withCopyContentToContainer([{ content: 'v' + process.env.VERSION, target: '/tmp/version' }]).withLabels({ kept: 'yes' }).withReuse();
        export const resources = defineResources({ web: container({ scope: 'slot', watch: 'page.html', define }) });`,
        `for (const title of ['one', 'two']) test(title, async ({ web }, { parallelIndex }) => {
          mark(parallelIndex + ' ' + web.id);
          await fetch('http://' + web.host + ':' + web.port + '/index.html');
          await new Promise((resolve) => setTimeout(resolve, 1000));
          expect(process.env.FAIL).toBeUndefined();
        });`,
        'fullyParallel: true,',
      ),
    });
    const kept = async () => (await containers()).filter(({ Labels }) => Labels.kept);
    const idsOf = async (env = {}, args: string[] = []) => {
      const { marks, output } = await project.run(args, env);
      expect(marks, output).toHaveLength(2);
      return [...new Set(marks.sort().map((mark) => mark.slice(2)))];
    };
    try {
      const both = await idsOf({}, ['--workers=2']);
      expect(both).toHaveLength(2);
      expect(await idsOf({ FAIL: '1' })).toEqual([both[0]]);
      expect(Object.values(attachmentsOf(project, 'one')).join()).toContain('url:/index.html');

      const [redefined] = await idsOf({ VERSION: '2' });
      project.write({ 'page.html': 'two' });
      const [edited] = await idsOf({ VERSION: '2' });
      const [unkept] = await idsOf({ VERSION: '2', TESTCONTAINERS_REUSE_ENABLE: 'false' });
      expect(new Set([both[0], redefined, edited, unkept]).size).toBe(4);
      expect((await kept()).map(({ Id }) => Id).sort()).toEqual([both[1], edited].sort());
    } finally {
      await remove(await kept());
    }
  });

  test('the container provider of postgres() resets as the embedded one does', async ({ project }) => {
    const { exitCode } = await project.write(seededState).run([], { STAGES_POSTGRES: 'container' });
    for (const { title } of project.tests()) if (title !== 'a failed query') expectPassed(project, title);
    expect(exitCode).toBe(0);
  });

  const interruptions = [
    ['Ctrl-C', 'group', 'SIGINT'],
    ['SIGTERM', 'runner', 'SIGTERM'],
    ['a killed worker', 'worker', 'SIGKILL'],
    ['SIGKILL of the runner and its workers', 'group', 'SIGKILL'],
  ] as const;
  for (const [name, target, signal] of interruptions) {
    test(`no container is left after ${name}`, async ({ project }) => {
      project.write(
        withResources(
          `${BUSYBOX} export const resources = defineResources({ one: container(web), two: container({ scope: 'worker', define: web }) });`,
          `test('waits', ({ one, two }) => { mark('ready ' + JSON.stringify([process.pid, one, two])); return new Promise(() => {}); });`,
          'timeout: 0,',
        ),
      );
      const running = project.startPlaywright(['test']);
      const [worker, one, two] = JSON.parse(await waitForMark(running, 'ready'));
      const left = async () => (await containerIds()).filter((id) => id === one.id || id === two.id);
      expect(await left()).toHaveLength(2);
      process.kill({ worker, runner: running.child.pid!, group: -running.child.pid! }[target], signal);
      await expect.poll(left, { timeout: 10_000 }).toEqual([]);
      expect([await accepts(one.port), await accepts(two.port)]).toEqual([false, false]);
    });
  }
});
