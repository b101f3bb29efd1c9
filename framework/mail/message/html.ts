/** Reads the HTML of a mail as it is laid out. */
import { oneLine } from '../../support/text.js';
import { library } from '../../support/libraries.js';
import { boxOf, PAGE, type Box } from './boxes.js';
import { StyleSheet } from './styles.js';
import type { MailLink } from './types.js';

export interface ShownHtml {
  /** The words, a line for each block. */
  text: string;
  /** The same with an empty line between blocks, a tab between what stands side by side, and no preview. */
  layout: string;
  /** Hidden words at the top, which a mail program shows in its list of mails. */
  preview: string;
  /** The short texts that are bold, large or spaced out, without their white space. */
  emphasised: Set<string>;
  links: MailLink[];
}

/** Marks where a `spaced` box starts or ends. No text holds it, because it is taken out of all text. */
const GAP = '\u200b';
const EDGES = { block: '\n\n', cell: '\t', spaced: GAP, inline: '' };
/** The boxes of one code, as in 4|8|2|9 or 482|913. */
const BOXED =
  /(?<![\p{L}\p{N}])(?:\w(?:\u200b+\w){1,15}|\d{2,4}(?:\u200b+\d{2,4}){1,3}?)(?![\p{L}\p{N}])(?!\u200b+\d)/gu;

/** The parser's time for each tag grows with the depth. */
const MAX_DEPTH = 5000;

interface Reader {
  onopentag(tag: string, attributes: Record<string, string>): void;
  ontext(text: string): void;
  onclosetag(): void;
}

function parse(html: string, reader: Reader): void {
  let depth = 0;
  new (library('htmlparser2').Parser)({
    ontext: reader.ontext,
    onopentag(tag, attributes) {
      if (++depth > MAX_DEPTH) throw new Error('its HTML is nested more than 5,000 elements deep, which is the limit');
      reader.onopentag(tag, attributes);
    },
    onclosetag() {
      depth--;
      reader.onclosetag();
    },
  }).end(html);
}

/** A rule applies wherever its `<style>` stands. */
function styleSheetOf(html: string): StyleSheet {
  const sheet = new StyleSheet();
  if (!/<style/i.test(html)) return sheet;
  let css: string | undefined;
  parse(html, {
    onopentag: (tag, { media = 'all' }) =>
      (css = tag !== 'style' ? undefined : /^(all|screen)$/i.test(media) ? '' : '@media{'),
    ontext(text) {
      if (css !== undefined) css += text;
    },
    onclosetag() {
      if (css) sheet.add(css);
      css = undefined;
    },
  });
  return sheet;
}

export function readHtml(html: string): ShownHtml {
  const sheet = styleSheetOf(html);
  const pieces: string[] = [];
  const previews: string[] = [];
  const links: MailLink[] = [];
  const emphasised = new Set<string>();
  /** Where the words of each open element start. */
  const starts: number[] = [];
  let box = PAGE;
  let hasWords = false;
  let open: { href: string; from: number; name?: string; picture?: string } | undefined;

  const closeLink = (): void => {
    if (!open) return;
    const label = oneLine(wordsOf(pieces.slice(open.from).join(''))) || oneLine(open.picture || open.name || '');
    links.push({ href: open.href, label });
    open = undefined;
  };
  const edge = ({ tag, flow, hidden, unseen }: Box): void => {
    if (tag === 'a') closeLink();
    const mark = unseen ? '' : EDGES[flow];
    if (mark && !(hidden ? previews : pieces).at(-1)?.endsWith(mark)) (hidden ? previews : pieces).push(mark);
  };

  parse(html, {
    onopentag(tag, attributes) {
      box = boxOf({ tag, attributes }, box, sheet);
      edge(box);
      starts.push(pieces.length);
      if (box.unseen || box.hidden || box.invisible) return;
      if (tag === 'br') pieces.push('\n');
      // A browser drops these characters from an address too.
      const href = attributes.href?.replace(/[\t\r\n]/g, '').trim();
      const name = attributes['aria-label'] || attributes.title;
      if (tag === 'a' && href) open = { href, from: pieces.length, name };
      if (tag === 'area' && href) links.push({ href, label: oneLine(attributes.alt || name || '') });
      if (tag === 'img' && open) open.picture ||= attributes.alt;
    },
    onclosetag() {
      const start = starts.pop() ?? 0;
      const own = box.emphasised && pieces.length - start < 60 ? pieces.slice(start) : [];
      if (own.every(({ length }) => length < 200)) emphasised.add(own.join('').replace(/[\s\u200b]/g, ''));
      edge(box);
      box = box.parent ?? PAGE;
    },
    ontext(written) {
      if (box.unseen) return;
      const text = (box.preformatted ? written : written.replace(/\s+/g, ' ')).replace(/[\u00ad\u200b]/g, '');
      const isBlank = !text.trim();
      if (box.hidden || box.invisible || (box.size < 2 && !isBlank)) {
        if (!hasWords) previews.push(text);
        return;
      }
      hasWords ||= !isBlank;
      pieces.push(text);
    },
  });

  const [preview, body] = [previews.join('').replace(/\p{Cf}|\u034f/gu, ''), pieces.join('')];
  const layout = (text: string): string =>
    joined(text)
      .replace(/(?<=\w)\u200b+(?=\w)/g, '\t')
      .replaceAll(GAP, '');
  const text = wordsOf(`${preview}\n${body}`).split('\n').map(oneLine).filter(Boolean).join('\n');
  return { text, layout: layout(body), preview: layout(preview), emphasised, links };
}

function joined(text: string): string {
  return text.replace(BOXED, (boxes) => {
    const parts = boxes.split(/\u200b+/);
    return parts.every(({ length }) => length === parts[0]?.length) ? parts.join('') : boxes;
  });
}

/** A gap parts two numbers. Inside a word it is only a change of style. */
function wordsOf(text: string): string {
  return joined(text)
    .replace(/(?<=\d)\u200b+(?=\d)/g, ' ')
    .replaceAll(GAP, '');
}
