import { writeFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import type { ChannelAddress } from '../../channel/channel.js';
import { serveChannel } from '../../channel/server.js';
import { makeAuthority } from '../../fakes/certificate.js';
import { hostInUrl, listen, reachableAt } from '../../fakes/listen.js';
import type { OwnContext } from '../../resources/hooks.js';
import type { Settings } from '../options.js';
import type { Notice, ServiceCalls } from '../service-calls.js';
import { headline } from '../shown.js';
import { buildStub, type BuiltStub } from '../stub-builder.js';
import type { HttpEndpoint } from '../types.js';
import { Arrivals } from './arrivals.js';
import { proxyEnvOf, serveTunnels, TLS_HANDSHAKE } from './proxy.js';
import { BadCall, headOf, readBody } from './read-call.js';
import { StubList } from './stub-list.js';
import { Switchboard } from './switchboard.js';
import { startingAgainWhenWorn } from './worn-stubs.js';

export interface StartedService extends HttpEndpoint {
  readonly channel: ChannelAddress;
}

async function standingStubs({ standing, maxSize }: Settings): Promise<StubList> {
  const built = new Map<number, BuiltStub>();
  const list = new StubList(async ({ stub, turn }, call) => {
    const make = built.get(stub)?.functions.get(turn);
    return make ? make(call) : Promise.reject(new Error('the stub has no such function'));
  });
  const register = async (stub: BuiltStub): Promise<void> => {
    built.set(stub.plan.id, stub);
    list.put(stub.plan);
  };
  await standing?.({ on: (route, criteria = {}) => buildStub(route, criteria, maxSize, register) });
  return list;
}

export async function startService(
  settings: Settings,
  { name, onStop, log, tempDir, register }: Pick<OwnContext, 'name' | 'onStop' | 'log' | 'tempDir' | 'register'>,
): Promise<StartedService> {
  const standing = await standingStubs(settings);
  const switchboard = new Switchboard(name, standing, log, settings);
  register(startingAgainWhenWorn(standing, switchboard));

  const serve = (request: IncomingMessage, response: ServerResponse): void => {
    const [scenario, head] = [switchboard.current, headOf(request)];
    const refuse = (error: unknown): void => {
      const status = error instanceof BadCall ? error.status : 500;
      const text = `${headline(head)} of "${name}" got a ${status}. It ${error instanceof BadCall ? error.message : `failed: ${String(error)}`}.`;
      switchboard.trouble(scenario, text);
      if (!response.headersSent) response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' });
      response.end(`${text}\n`);
    };
    // A call is no longer arriving once the scenario has been told of it. Its reply can take longer.
    void (scenario?.arrivals ?? new Arrivals()).during(head, (cutOff) =>
      readBody(request, settings.maxSize, cutOff).then(
        (body) => void switchboard.answer(scenario, { ...head, body }, response).catch(refuse),
        refuse,
      ),
    );
  };

  // Closing a pooled connection just as it is used would fail a call, so that is kept rare.
  const server = createServer({
    noDelay: true,
    keepAliveTimeout: 60_000,
    maxHeaderSize: 64 * 1024,
    requestTimeout: 0,
    headersTimeout: 0,
    requireHostHeader: false,
  });
  // Left alone, Node refuses an `Expect` header that it does not know, and tells nobody of the call.
  server.on('request', serve).on('checkExpectation', serve);
  server.on('clientError', (error: NodeJS.ErrnoException & { rawPacket?: Buffer }, socket) => {
    if (error.code?.startsWith('HPE_') && error.code !== 'HPE_INVALID_EOF_STATE') {
      const isTls = error.rawPacket?.[0] === TLS_HANDSHAKE;
      const cause = isTls
        ? 'TLS, but its url is plain HTTP'
        : error.code === 'HPE_HEADER_OVERFLOW'
          ? 'headers of over 64 KiB, which is the limit'
          : `something that is not HTTP/1.1 (${error.message})`;
      switchboard.trouble(switchboard.current, `The application spoke to "${name}" with ${cause}.`);
      socket.write('HTTP/1.1 400 Bad Request\r\nConnection: close\r\n\r\n');
    }
    socket.destroy(error);
  });
  const authority = makeAuthority();
  serveTunnels(server, name, authority, switchboard);
  const { port } = await listen('The HTTP service', server, settings, onStop);

  const channel = await serveChannel<ServiceCalls, Notice>((worker) => {
    const scenario = switchboard.open(worker.notify);
    worker.onGone(() => switchboard.close(scenario));
    return {
      stub: (plan) => scenario.stubs.put(plan),
      answer({ id, reply }) {
        scenario.asked.get(id)?.(reply);
        scenario.asked.delete(id);
      },
      sync: () => undefined,
      arriving: () => scenario.arrivals.calls,
      readToEnd: () => switchboard.readToEnd(scenario),
      finish: () => switchboard.finish(scenario),
    };
  });
  onStop(channel.close);

  const host = reachableAt(settings.host);
  const url = `http://${hostInUrl(host)}:${port}`;
  const caFile = join(tempDir(), 'ca.pem');
  await writeFile(caFile, authority.ca);
  return { url, host, port, ca: authority.ca, caFile, proxyEnv: proxyEnvOf(url, caFile), channel: channel.address };
}
