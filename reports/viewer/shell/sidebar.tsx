import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { totalOf } from '../../model/kinds.js';
import { worstOf } from '../../model/queries.js';
import { needsAttention } from '../data/scenarios.js';
import { hasProjects, logo, projects, report } from '../data/shown-report.js';
import { fileTree, storyTree, tagTree, type TreeNode } from '../data/trees.js';
import { figure, readableMoment } from '../data/words.js';
import { standings } from '../pages/known-issues.js';
import { Gradual } from '../parts/gradual.js';
import { Icon, type IconName } from '../parts/icon.js';
import { StatusIcon } from '../parts/status.js';
import { links, placeOfRoute, type Route } from '../route.js';

const troubles = report.scenarios.filter(needsAttention).length + (report.run.errors?.length ?? 0);

const PAGES: { page: string; label: string; icon: IconName; count?: number; absent?: boolean }[] = [
  { page: '', label: 'Overview', icon: 'overview' },
  { page: 'failures', label: 'Failures', icon: 'warning', count: troubles },
  { page: 'known-issues', label: 'Known issues', icon: 'flag', count: standings.length, absent: !standings.length },
  { page: 'scenarios', label: 'Scenarios', icon: 'list', count: totalOf(report.totals.scenarios) },
  { page: 'stories', label: 'Stories', icon: 'book', count: report.stories.length, absent: !report.stories.length },
  { page: 'tags', label: 'Tags', icon: 'tag', count: report.tags.length, absent: !report.tags.length },
  { page: 'projects', label: 'Projects', icon: 'columns', count: projects.length, absent: !hasProjects },
  { page: 'steps', label: 'Step catalogue', icon: 'steps', count: report.catalogue.length },
  { page: 'print', label: 'Print view', icon: 'print' },
];

const TREES = [
  { title: 'By story', nodes: storyTree() },
  { title: 'By file', nodes: fileTree() },
  { title: 'By tag', nodes: tagTree() },
].filter(({ nodes }) => nodes.length > 0);

function Branch({ node, place, alone }: { node: TreeNode; place: string; alone: boolean }): VNode {
  const [chosen, setChosen] = useState<boolean>();
  const onTheWay = place === node.href || ['/', '?', '&'].some((next) => place.startsWith(node.href + next));
  const open = chosen ?? (alone || onTheWay);
  const children = useMemo(() => (open ? node.children?.() : undefined), [node, open]);
  const status = useMemo(() => worstOf(node.scenarios), [node]);
  return (
    <li>
      <div class="branch">
        {node.children && (
          <button
            class="twist"
            aria-label={`Inside ${node.label}`}
            aria-expanded={open}
            onClick={() => setChosen(!open)}
          >
            <Icon name="chevron" />
          </button>
        )}
        <a href={node.href} title={node.label} aria-current={place === node.href ? 'page' : undefined}>
          <span class="label">{node.label}</span>
          {needsAttention({ status }) && <StatusIcon status={status} />}
          <span class="count">{figure(node.scenarios.length)}</span>
        </a>
      </div>
      {children && <Tree nodes={children} place={place} />}
    </li>
  );
}

function Tree({ nodes, place }: { nodes: TreeNode[]; place: string }): VNode {
  return (
    <Gradual items={nodes} first={10}>
      {(shown) => (
        <ul class="tree">
          {shown.map((node) => (
            <Branch key={node.href} node={node} place={place} alone={nodes.length === 1} />
          ))}
        </ul>
      )}
    </Gradual>
  );
}

export function Brand(): VNode {
  return (
    <a class="brand" href={links.page('')}>
      {logo && <img src={logo} alt="" />}
      <span>
        <strong>{report.title}</strong>
        <small>{readableMoment(report.run.startedAt)}</small>
      </span>
    </a>
  );
}

export function Sidebar({ route, onFollow }: { route: Route; onFollow: () => void }): VNode {
  const place = placeOfRoute(route);
  return (
    <nav
      class="sidebar"
      aria-label="Report"
      onClick={({ target }) => target instanceof Element && target.closest('a') && onFollow()}
    >
      <Brand />
      <ul class="pages">
        {PAGES.filter(({ absent }) => !absent).map(({ page, label, icon, count }) => (
          <li>
            <a href={links.page(page)} aria-current={place === links.page(page) ? 'page' : undefined}>
              <Icon name={icon} />
              <span class="label">{label}</span>
              {count !== undefined && <span class="count">{figure(count)}</span>}
            </a>
          </li>
        ))}
      </ul>
      {TREES.map(({ title, nodes }) => (
        <div role="group" aria-label={title}>
          <p class="eyebrow">{title}</p>
          <Tree nodes={nodes} place={place} />
        </div>
      ))}
      <p class="keys">
        <kbd>j</kbd> <kbd>k</kbd> move · <kbd>e</kbd> expand all
      </p>
    </nav>
  );
}
