/** The frames that pages are made of. */
import type { ComponentChildren, VNode } from 'preact';
import { links } from '../route.js';

export interface Crumb {
  label: string;
  href: string;
}

interface HeadProps {
  title: ComponentChildren;
  crumbs?: Crumb[];
  children?: ComponentChildren;
}

export function PageHead({ title, crumbs = [], children }: HeadProps): VNode {
  return (
    <div class="page-head">
      {crumbs.length > 0 && (
        <nav class="crumbs" aria-label="Breadcrumbs">
          {crumbs.map(({ label, href }) => (
            <a href={href}>{label}</a>
          ))}
        </nav>
      )}
      <h1 tabIndex={-1}>{title}</h1>
      {children && <div class="lead">{children}</div>}
    </div>
  );
}

export function NotFound({ what }: { what: string }): VNode {
  return (
    <PageHead title={`This report has no such ${what}`}>
      <p>
        The link may be from another run. <a href={links.page('scenarios')}>See all scenarios</a>.
      </p>
    </PageHead>
  );
}

interface PanelProps {
  title: string;
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, aside, children }: PanelProps): VNode {
  return (
    <section class="card panel" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

/** Wide content scrolls inside this, with the keyboard too, and never widens the page. */
export function Scrollable({ children }: { children: ComponentChildren }): VNode {
  return (
    <div class="scrollable" tabIndex={0}>
      {children}
    </div>
  );
}

export function Empty({ children }: { children: ComponentChildren }): VNode {
  return <p class="empty">{children}</p>;
}
