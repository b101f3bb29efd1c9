import type { ComponentChildren, VNode } from 'preact';
import { useErrorBoundary, useLayoutEffect, useState } from 'preact/hooks';
import { Printing } from '../context.js';
import { CataloguePage, StepPage } from '../pages/catalogue.js';
import { FilePage, ScenariosPage } from '../pages/collections.js';
import { FailuresPage } from '../pages/failures.js';
import { KnownIssuesPage } from '../pages/known-issues.js';
import { OverviewPage } from '../pages/overview.js';
import { PrintPage } from '../pages/print.js';
import { ProjectsPage } from '../pages/projects.js';
import { ScenarioPage } from '../pages/scenario.js';
import { StoriesPage, StoryPage } from '../pages/stories.js';
import { TagPage, TagsPage } from '../pages/tags.js';
import { NotFound, PageHead } from '../parts/page.js';
import { placeOfRoute, type Route } from '../route.js';
import { Brand, Sidebar } from './sidebar.js';
import { TopBar } from './top-bar.js';

function pageFor({ page, id, query }: Route, printing: boolean): VNode {
  switch (page) {
    case '':
      return printing ? <PrintPage /> : <OverviewPage />;
    case 'failures':
      return <FailuresPage id={id} />;
    case 'known-issues':
      return <KnownIssuesPage />;
    case 'scenarios':
      return <ScenariosPage query={query} />;
    case 'scenario':
      return <ScenarioPage id={id ?? ''} />;
    case 'files':
      return id ? <FilePage path={id} query={query} /> : <ScenariosPage query={query} />;
    case 'stories':
      return id ? <StoryPage id={id} query={query} /> : <StoriesPage />;
    case 'tags':
      return id ? <TagPage id={id} query={query} /> : <TagsPage />;
    case 'projects':
      return <ProjectsPage query={query} />;
    case 'steps':
      return id ? <StepPage id={id} query={query} /> : <CataloguePage query={query} />;
    case 'print':
      return <PrintPage />;
    default:
      return <NotFound what="page" />;
  }
}

/** A page that cannot be drawn says so, and leaves the other pages usable. */
function Guarded({ children }: { children: ComponentChildren }): ComponentChildren {
  const [error] = useErrorBoundary((cause: unknown) => reportError(cause)) as [unknown, unknown];
  if (!error) return children;
  return (
    <PageHead title="This page could not be shown">{String(error)}. The same results are in report.json.</PageHead>
  );
}

export function App({ route, printing }: { route: Route; printing: boolean }): VNode {
  const [menuOpen, setMenuOpen] = useState(false);
  useLayoutEffect(() => setMenuOpen(false), [route]);
  const closeOnEscape = ({ key }: KeyboardEvent): void => {
    if (key !== 'Escape' || !menuOpen) return;
    setMenuOpen(false);
    document.getElementById('menu')?.focus();
  };
  return (
    <div class="app" data-menu={menuOpen ? 'open' : 'closed'} onKeyDown={closeOnEscape}>
      <button class="skip button" onClick={() => document.querySelector('h1')?.focus()}>
        Skip to the content
      </button>
      <TopBar route={route} menuOpen={menuOpen} onMenu={() => setMenuOpen(!menuOpen)} />
      <Sidebar route={route} onFollow={() => setMenuOpen(false)} />
      <main>
        <Brand />
        <Printing.Provider value={printing}>
          <Guarded key={placeOfRoute(route)}>{pageFor(route, printing)}</Guarded>
        </Printing.Provider>
      </main>
    </div>
  );
}
