/** How a browser would lay out one element of a mail. */
import type { Declarations, Element, StyleSheet } from './styles.js';

export interface Box extends Element {
  parent?: Box | undefined;
  /** A `spaced` element stays on its line, with a gap or another size that parts it from its neighbours. */
  flow: 'block' | 'cell' | 'spaced' | 'inline';
  /** Each of its children is a box of its own, as in a flex container. */
  partsChildren?: boolean;
  /** It is not part of the page at all, as a script is. */
  unseen: boolean;
  hidden: boolean;
  /** It takes its room, but is not seen. A child can undo that. */
  invisible: boolean;
  preformatted: boolean;
  /** In pixels. */
  size: number;
  emphasised: boolean;
}

export const PAGE: Box = {
  tag: '',
  attributes: {},
  flow: 'block',
  unseen: false,
  hidden: false,
  invisible: false,
  preformatted: false,
  size: 16,
  emphasised: false,
};

const UNSEEN = /^(script|style|title|template|xml)$/;
const BLOCK =
  /^(address|article|aside|blockquote|caption|center|d[dlt]|div|fieldset|figcaption|figure|footer|form|h[1-6r]|header|li|main|nav|[ou]l|p|pre|section|table|tr)$/;
const EMPHASIS = /^(b|strong|code|kbd|samp|tt|mark|pre|big|h[1-4])$/;
const PIXELS: Record<string, number> = { px: 1, pt: 4 / 3, rem: 16, '': 1 };

const isZero = (length = ''): boolean => /^0+(\.0*)?[a-z%]*$/.test(length);

function sizeOf(tag: string, { 'font-size': stated, font }: Declarations, inherited: number): number {
  const [, amount, unit = ''] =
    /^([\d.]{1,9})(px|pt|r?em|%)?$/.exec(stated ?? '') ?? /(?:^| )([\d.]{1,9})(px|pt|r?em|%)/.exec(font ?? '') ?? [];
  if (amount) return Number(amount) * (PIXELS[unit] ?? (unit === '%' ? inherited / 100 : inherited));
  if (stated && stated !== 'inherit') return stated.includes('large') ? 24 : 16;
  return /^(small|su[bp])$/.test(tag) ? inherited * 0.8 : inherited;
}

function flowOf(tag: string, style: Declarations, parent: Box, size: number): Box['flow'] {
  const { display = '', float = 'none' } = style;
  if (parent.partsChildren) return BLOCK.test(tag) ? 'block' : 'cell';
  if (display === 'table-cell' || /^(left|right)$/.test(float)) return BLOCK.test(tag) ? 'block' : 'cell';
  if (/^(block|flex|grid|list-item|table|table-row|flow-root)$/.test(display)) return 'block';
  if (tag === 'td' || tag === 'th') return 'cell';
  // Columns are inline blocks, and each holds lines of its own.
  if (BLOCK.test(tag) && display !== 'inline') return 'block';
  const gaps = ['margin', 'padding'].flatMap((gap) => [style[gap], style[`${gap}-left`], style[`${gap}-right`]]);
  return display.startsWith('inline-') || size !== parent.size || gaps.some((gap) => gap && !isZero(gap))
    ? 'spaced'
    : 'inline';
}

export function boxOf(element: Element, parent: Box, sheet: StyleSheet): Box {
  const { tag, attributes } = element;
  const { style, shownSomewhere } = sheet.styleOf({ tag, attributes, parent });
  const stated = sizeOf(
    tag,
    style,
    tag === 'font' && attributes.size ? 4 + 4 * (Number(attributes.size) || 3) : parent.size,
  );
  const size = stated < 2 && shownSomewhere ? PAGE.size : stated;
  const hides =
    style.display === 'none' ||
    (attributes.hidden !== undefined && !style.display) ||
    (isZero(style.opacity) && !style.animation && !style['animation-name']) ||
    (style.overflow === 'hidden' && (isZero(style['max-height']) || isZero(style.height)));
  const font = `${style.font ?? ''} ${style['font-weight'] ?? ''} ${style['font-family'] ?? ''}`;
  return {
    tag,
    attributes,
    parent,
    flow: flowOf(tag, style, parent, size),
    partsChildren: /flex|grid/.test(style.display ?? ''),
    unseen: parent.unseen || UNSEEN.test(tag),
    hidden: parent.hidden || (hides && !shownSomewhere),
    invisible: !shownSomewhere && (style.visibility ? style.visibility === 'hidden' : parent.invisible),
    preformatted: parent.preformatted || tag === 'pre' || !!style['white-space']?.startsWith('pre'),
    size,
    emphasised:
      EMPHASIS.test(tag) ||
      size >= 20 ||
      /bold|\b[6-9]00\b|mono|courier/.test(font) ||
      /^\d*\.?0*[1-9]/.test(style['letter-spacing']?.slice(0, 20) ?? ''),
  };
}
