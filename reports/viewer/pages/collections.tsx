import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { report } from '../data/shown-report.js';
import { NotFound, PageHead, type Crumb } from '../parts/page.js';
import { links } from '../route.js';
import { ScenarioList } from './scenario-list.js';

export function ScenariosPage({ query }: { query: URLSearchParams }): VNode {
  const text = query.get('q')?.trim();
  return (
    <>
      <PageHead title={text ? `Scenarios with “${text}”` : 'Scenarios'} />
      <ScenarioList scenarios={report.scenarios} query={query} />
    </>
  );
}

/** From the list of all scenarios down through the folders, the file and the contexts. */
export function crumbsTo(path: string, contexts: string[] = []): Crumb[] {
  const parts = path.split('/');
  return [
    { label: 'Scenarios', href: links.page('scenarios') },
    ...parts.map((label, index) => ({ label, href: links.file(parts.slice(0, index + 1).join('/')) })),
    ...contexts.map((label, index) => ({ label, href: links.file(path, contexts.slice(0, index + 1)) })),
  ];
}

/** A folder, a file, or a context in a file. */
export function FilePage({ path, query }: { path: string; query: URLSearchParams }): VNode {
  const wanted = query.getAll('in');
  const scenarios = useMemo(
    () =>
      report.scenarios.filter(
        ({ file, contexts = [] }) =>
          `${file}/`.startsWith(`${path}/`) && wanted.every((context, index) => contexts[index] === context),
      ),
    [path, JSON.stringify(wanted)],
  );
  if (scenarios.length === 0) return <NotFound what="file or context" />;
  const crumbs = crumbsTo(path, wanted);
  return (
    <>
      <PageHead title={crumbs.at(-1)?.label} crumbs={crumbs.slice(0, -1)} />
      <ScenarioList scenarios={scenarios} query={query} indexBy={scenarios[0]?.file === path ? 'none' : 'file'} />
    </>
  );
}
