import type { VNode } from 'preact';
import type { Story } from '../../model/report-types.js';

export function Narrative({ story: { asA, iWant, soThat } }: { story: Story }): VNode | null {
  const lines = [
    [articleFor(asA), asA],
    ['I want', iWant],
    ['So that', soThat],
  ].filter(([, text]) => text);
  if (lines.length === 0) return null;
  return (
    <p class="narrative">
      {lines.map(([lead, text]) => (
        <span>
          <b>{lead}</b> {text}{' '}
        </span>
      ))}
    </p>
  );
}

/** The role may bring its own article. */
function articleFor(role = ''): string {
  if (/^(an?|the) /i.test(role)) return 'As';
  return /^([aeio]|u(?!s[ae]|ni))/i.test(role) ? 'As an' : 'As a';
}
