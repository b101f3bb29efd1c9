import type { VNode } from 'preact';
import { useContext } from 'preact/hooks';
import { SearchTerms } from '../context.js';

/** Text with the words of the current search highlighted. */
export function Found({ text }: { text: string }): VNode {
  const terms = useContext(SearchTerms);
  if (terms.length === 0) return <>{text}</>;
  const literals = terms.map((term) => term.slice(0, 200).replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  const pieces = text.split(new RegExp(`(${literals.join('|')})`, 'i'));
  return <>{pieces.map((piece, index) => (index % 2 ? <mark class="found">{piece}</mark> : piece))}</>;
}
