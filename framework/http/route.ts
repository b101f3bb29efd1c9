/** `POST /charges/:id?live=false`, with or without `https://host` before the path. */
import { METHODS } from 'node:http';
import { quote } from '../support/text.js';
import { fieldsOf } from './call.js';

export interface Route {
  method: string | undefined;
  origin: string | undefined;
  path: string;
  query: Record<string, string>;
  /** The values of its `:names`, if the path is one of this route's. */
  paramsIn(path: string): Record<string, string> | undefined;
}

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

export function parseRoute(route: unknown): Route {
  const [, word = '', origin, path = origin && '/', search = ''] =
    /^\s*(\S+) +(https?:\/\/[^/?\s]+)?(\/[^?#]*?)?(\?[^#]*?)?\s*$/.exec(typeof route === 'string' ? route : '') ?? [];
  const method = word.toUpperCase();
  if (
    !path ||
    !(method === '*' || METHODS.includes(method)) ||
    (origin && (!URL.canParse(origin) || origin.includes('*')))
  ) {
    const given =
      typeof route === 'string' || route instanceof RegExp ? quote(route) : `a value of type ${typeof route}`;
    throw new Error(`A route is a method and a path, such as 'POST /charges' or '* /health', but this is ${given}.`);
  }
  const segments = path.split('/');
  // Such a route would match nothing, and a check for no call could then never fail.
  const foreign = segments.find(
    (segment) => /^\{.*\}$|^<.*>$|^:\w+\W/.test(segment) || (segment !== '*' && segment.includes('*')),
  );
  if (foreign) {
    throw new Error(
      `The route ${quote(String(route))} has ${foreign}. A parameter is a whole part of the path, as in /charges/:id or /files/*.`,
    );
  }
  const takesRest = segments.at(-1) === '*';

  const paramsIn: Route['paramsIn'] = (called) => {
    const parts = called.split('/').map(decoded);
    if (takesRest ? parts.length < segments.length : parts.length !== segments.length) return undefined;
    const params: [string, string][] = [];
    const fits = segments.every((segment, index) => {
      const part = parts[index] ?? '';
      if (/^:\w+$/.test(segment)) return params.push([segment.slice(1), part]) && part !== '';
      return segment === '*' || decoded(segment) === part;
    });
    return fits ? Object.fromEntries(params) : undefined;
  };
  return {
    method: method === '*' ? undefined : method,
    origin: origin && new URL(origin).origin,
    path,
    query: fieldsOf(new URLSearchParams(search)),
    paramsIn,
  };
}
