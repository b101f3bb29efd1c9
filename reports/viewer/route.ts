/** All that a reader can link to is in the address's fragment, as `#/page/id?query`, so it works from a file too. */

export interface Route {
  page: string;
  id?: string;
  query: URLSearchParams;
}

function address(page: string, id?: string, query: Record<string, string> | string[][] = {}): string {
  // Half of a surrogate pair cannot be encoded.
  const encoded = id
    ?.replace(/\p{Surrogate}/gu, '\ufffd')
    .split('/')
    .map(encodeURIComponent)
    .join('/');
  const search = new URLSearchParams(query).toString();
  return `#/${page}${encoded === undefined ? '' : `/${encoded}`}${search && `?${search}`}`;
}

export const links = {
  page: (page: string, query?: Record<string, string>): string => address(page, undefined, query),
  scenario: (id: string): string => address('scenario', id),
  story: (id: string): string => address('stories', id),
  tag: (id: string): string => address('tags', id),
  failure: (id: string): string => address('failures', id),
  step: (id: string): string => address('steps', id),
  file: (path: string, contexts: string[] = []): string =>
    address(
      'files',
      path,
      contexts.map((context) => ['in', context]),
    ),
};

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function currentRoute(): Route {
  const [, page = '', id, search] = /^#?\/?([^/?]*)(?:\/([^?]+)?)?(?:\?(.*))?$/.exec(location.hash) ?? [];
  return { page, id: id && decoded(id), query: new URLSearchParams(search) };
}

/** The address of what a route shows, without its filters. */
export function placeOfRoute({ page, id, query }: Route): string {
  return page === 'files' && id ? links.file(id, query.getAll('in')) : address(page, id);
}

const ROUTE_CHANGED = 'routechange';

/** Sets or removes one filter of the current page, without adding to the browser's history. */
export function setQuery(name: string, value: string | undefined): void {
  const { page, id, query } = currentRoute();
  if (value === undefined) query.delete(name);
  else query.set(name, value);
  history.replaceState(history.state, '', address(page, id, [...query]));
  dispatchEvent(new Event(ROUTE_CHANGED));
}

/** Like following a link, but the page is drawn before this returns. */
export function go(href: string): void {
  history.pushState(null, '', href);
  dispatchEvent(new Event(ROUTE_CHANGED));
}

export function onRouteChange(listener: () => void): void {
  addEventListener('hashchange', listener);
  addEventListener(ROUTE_CHANGED, listener);
}
