// Wine runs no browser, so the tests there connect to this machine's. It writes its address into the file that it is given.
import { writeFileSync } from 'node:fs';
import { findBrowser, playwrightChromium } from '../setup/find-browser.mjs';

const server = await playwrightChromium().launchServer({ executablePath: findBrowser(), host: '127.0.0.1' });
writeFileSync(process.argv[2] ?? '', server.wsEndpoint());
