import { getContainerRuntimeClient } from 'testcontainers';
import { accepts, attachmentsOf, expectPassed, waitForMark, withResources } from '../resources/projects.js';
import { expect, sharedRun, test } from '../support/project.js';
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

test.describe('on a real engine', () => {
  test.skip(
    !process.env.STAGES_TEST_BUSYBOX_IMAGE,
    'no container engine: run this inside tools/containers/with-engine.sh',
  );

  async function containerIds() {
    const { dockerode } = (await getContainerRuntimeClient()).container;
    return (await dockerode.listContainers({ all: true })).map(({ Id }) => Id);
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
