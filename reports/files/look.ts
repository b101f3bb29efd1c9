import { readFileSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { messageOf } from './read-json.js';

const MAX_MEGABYTES = 5;
const IMAGE_TYPES: Record<string, string> = {
  '.svg': 'svg+xml',
  '.png': 'png',
  '.jpg': 'jpeg',
  '.jpeg': 'jpeg',
  '.gif': 'gif',
  '.webp': 'webp',
};

/** What the HTML report embeds: the logo as a `data:` address, and the stylesheet's text. */
export interface Look {
  logo?: string;
  stylesheet?: string;
}

function read(file: string): Buffer {
  if (statSync(file).size > MAX_MEGABYTES * 2 ** 20) throw new Error(`${file} is larger than ${MAX_MEGABYTES} MB`);
  return readFileSync(file);
}

function imageAddress(file: string): string {
  const type = IMAGE_TYPES[extname(file).toLowerCase()];
  if (!type) throw new Error(`${file} does not end in one of ${Object.keys(IMAGE_TYPES).join(' ')}`);
  return `data:image/${type};base64,${read(file).toString('base64')}`;
}

/** Turns the paths of a logo and a stylesheet into what the HTML report embeds. */
export function readLook(files: Look, onProblem: (message: string) => void): Look {
  const load = (name: keyof Look, convert: (file: string) => string): string | undefined => {
    try {
      return files[name] && convert(files[name]);
    } catch (error) {
      onProblem(`The ${name} cannot be used: ${messageOf(error)}.`);
      return undefined;
    }
  };
  return {
    logo: load('logo', imageAddress),
    stylesheet: load('stylesheet', (file) => new TextDecoder().decode(read(file))),
  };
}
