/** The optional peers that read workbooks, and the XML parser. Each loads on first use. */
import { createRequire } from 'node:module';
import type AdmZip from 'adm-zip';
import type * as Htmlparser from 'htmlparser2';
import type * as Numfmt from 'numfmt';
import { CaseError } from '../case-error.js';

const require = createRequire(import.meta.url);

function peer(name: 'adm-zip' | 'numfmt'): string {
  try {
    return require.resolve(name);
  } catch {
    throw new CaseError(`cases.xlsxFile needs the package "${name}". Run:\n\n  npm i -D adm-zip numfmt`);
  }
}

/** Checks both peers, so that the second is not found missing only at the first formatted cell. */
export function loadZip(): typeof AdmZip {
  peer('numfmt');
  return require(peer('adm-zip')) as typeof AdmZip;
}

let numfmt: typeof Numfmt | undefined;

export function loadNumfmt(): typeof Numfmt {
  return (numfmt ??= require(peer('numfmt')) as typeof Numfmt);
}

export function loadXmlParser(): typeof Htmlparser.Parser {
  return (require('htmlparser2') as typeof Htmlparser).Parser;
}
