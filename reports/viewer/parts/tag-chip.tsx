import type { VNode } from 'preact';
import type { Tag } from '../../model/report-types.js';
import { tagName } from '../data/words.js';
import { links } from '../route.js';
import { ExternalLink, safeAddress } from './external-link.js';
import { Found } from './found.js';
import { Icon } from './icon.js';

/** A tag's colour is only ever a dot, so that no choice of it can make text unreadable. */
export function TagChip({ tag }: { tag: Tag }): VNode {
  const { id, color, link, description } = tag;
  return (
    <span class="tag">
      <a href={links.tag(id)} title={description}>
        {color && CSS.supports('color', color) && <i style={{ backgroundColor: color }} />}
        <Found text={tagName(tag)} />
      </a>
      {safeAddress(link) && (
        <ExternalLink href={link} label={`Open ${tagName(tag)}`}>
          <Icon name="external" />
        </ExternalLink>
      )}
    </span>
  );
}
