import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Tag } from '../../model/report-types.js';
import { childTags, parentTags, rootTags, scenariosByTag, tagById } from '../data/tags.js';
import { tagName } from '../data/words.js';
import { ExternalLink, safeAddress } from '../parts/external-link.js';
import { Gradual } from '../parts/gradual.js';
import { Empty, NotFound, PageHead } from '../parts/page.js';
import { Tally } from '../parts/status.js';
import { TagChip } from '../parts/tag-chip.js';
import { links } from '../route.js';
import { ScenarioList } from './scenario-list.js';

function TagRows({ tags, above }: { tags: Tag[]; above: Tag[] }): VNode {
  return (
    <Gradual items={tags.filter((tag) => !above.includes(tag))}>
      {(shown) =>
        shown.length > 0 && (
          <ul class="tag-rows">
            {shown.map((tag) => (
              <li>
                <div class="row">
                  <TagChip tag={tag} />
                  <span class="grow muted">{tag.description !== above.at(-1)?.description && tag.description}</span>
                  <Tally of={scenariosByTag.get(tag.id) ?? []} bar />
                </div>
                <TagRows tags={childTags(tag)} above={[...above, tag]} />
              </li>
            ))}
          </ul>
        )
      }
    </Gradual>
  );
}

export function TagsPage(): VNode {
  const roots = useMemo(rootTags, []);
  return (
    <>
      <PageHead title="Tags">A tag counts the scenarios of the tags beneath it too.</PageHead>
      {roots.length === 0 ? (
        <Empty>No scenario of this run has a tag.</Empty>
      ) : (
        <div class="card">
          <TagRows tags={roots} above={[]} />
        </div>
      )}
    </>
  );
}

export function TagPage({ id, query }: { id: string; query: URLSearchParams }): VNode {
  const tag = tagById.get(id);
  if (!tag) return <NotFound what="tag" />;
  const crumbs = parentTags(tag).map((parent) => ({ label: tagName(parent), href: links.tag(parent.id) }));
  const address = safeAddress(tag.link);
  const children = childTags(tag);
  return (
    <>
      <PageHead title={tagName(tag)} crumbs={[{ label: 'Tags', href: links.page('tags') }, ...crumbs]}>
        {tag.description && <p>{tag.description}</p>}
        {address && <ExternalLink href={address}>{address}</ExternalLink>}
        {children.length > 0 && (
          <p class="facts">
            <Gradual items={children}>{(shown) => shown.map((child) => <TagChip tag={child} />)}</Gradual>
          </p>
        )}
      </PageHead>
      <ScenarioList scenarios={scenariosByTag.get(id) ?? []} query={query} />
    </>
  );
}
