import { setMaxListeners } from 'node:events';
import { type ChannelServer, serveChannel } from '../../channel/server.js';
import { tokenFor } from '../address.js';
import type { InboxCalls, Notice } from '../inbox-calls.js';
import type { PostOffice } from './post-office.js';

/** Lets the scenarios of this run, and nobody else, open an inbox. */
export function serveInboxes(office: PostOffice): Promise<ChannelServer> {
  return serveChannel<InboxCalls, Notice>((scenario) => {
    const box = office.open(scenario.notify);
    setMaxListeners(0, box.closed.signal);
    scenario.onGone(() => office.close(box));
    return {
      token({ inJourney, standing }) {
        office.begin(box, tokenFor(standing, box.token), standing, inJourney);
        return box.token;
      },
      deliver: ({ to, raw }) => office.putIn(box, to, raw),
      sync: () => undefined,
      arriving: () => office.arrivingAt(box),
      keepFolders: () => office.store?.keepFolders(box.token),
      watch: ({ address }) => office.watch(box, address),
      addFault: (fault) => void box.faults.push(fault),
      clearFaults: () => void (box.faults = []),
      takeOver: ({ token, standing }) => office.begin(box, token, standing, true),
    };
  });
}
