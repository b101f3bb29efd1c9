import { createRequire } from 'node:module';

// `require` spares each of their modules a trip through Playwright's ES module loader.
const require = createRequire(import.meta.url);

/** Checks both optional peers, so that the second is not found missing only at the first wait. */
export function loadSmtpServer(): typeof import('smtp-server') {
  for (const name of ['smtp-server', 'mailparser']) {
    try {
      require.resolve(name);
    } catch {
      throw new Error(`smtpServer() needs the package "${name}". Run:\n\n  npm i -D smtp-server mailparser`);
    }
  }
  return require('smtp-server') as typeof import('smtp-server');
}

export function loadMailparser(): typeof import('mailparser') {
  return require('mailparser') as typeof import('mailparser');
}

export function loadHtmlParser(): typeof import('htmlparser2').Parser {
  return (require('htmlparser2') as typeof import('htmlparser2')).Parser;
}
