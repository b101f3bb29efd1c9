import type { VNode } from 'preact';
import { runResult } from '../data/run-result.js';
import { Icon } from '../parts/icon.js';
import { StatusIcon } from '../parts/status.js';
import { go, links, setQuery, type Route } from '../route.js';
import { ThemeButton } from './theme.js';

function Search({ route }: { route: Route }): VNode {
  const search = (text: string): void => {
    if (route.page === 'scenarios') setQuery('q', text || undefined);
    else go(links.page('scenarios', { q: text }));
  };
  return (
    <div class="search" role="search">
      <Icon name="search" />
      <input
        id="search"
        type="search"
        aria-label="Search scenarios"
        placeholder="Search titles, sentences and tags"
        autocomplete="off"
        spellcheck={false}
        value={route.page === 'scenarios' ? (route.query.get('q') ?? '') : ''}
        onInput={(event) => search(event.currentTarget.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || event.isComposing) return;
          event.preventDefault();
          document.querySelector<HTMLElement>('.scenario-toggle')?.focus();
        }}
      />
      <kbd aria-hidden="true">/</kbd>
    </div>
  );
}

export function TopBar({ route, menuOpen, onMenu }: { route: Route; menuOpen: boolean; onMenu: () => void }): VNode {
  return (
    <header class="top-bar">
      <button id="menu" class="icon-button" aria-label="Menu" aria-expanded={menuOpen} onClick={onMenu}>
        <Icon name={menuOpen ? 'close' : 'menu'} />
      </button>
      <Search route={route} />
      <a class="run-status" data-status={runResult.status} href={links.page('')} title={runResult.headline}>
        <StatusIcon status={runResult.status} silent />
        <span>{runResult.label}</span>
      </a>
      <ThemeButton />
    </header>
  );
}
