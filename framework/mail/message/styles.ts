/** As much of CSS as decides what a reader of a mail sees, on which line, and how much it stands out. */

export type Declarations = Record<string, string | undefined>;
type Attributes = Record<string, string | undefined>;

export interface Element {
  tag: string;
  attributes: Attributes;
  parent?: Element | undefined;
}

interface Rule {
  /** The selector's parts, from the element itself up to its ancestors. */
  path: string[][];
  declarations: Declarations;
  weight: number;
  /** It is inside `@media`, so it holds only on some screens. */
  conditional: boolean;
}

const USED =
  /^(display|visibility|opacity|animation(-name)?|float|overflow|(max-)?height|font(-size|-weight|-family)?|letter-spacing|white-space|(margin|padding)(-left|-right)?)$/;
const SHOWS = /^(display:[^n]|visibility:v|(opacity|max-height|font-size):(0\.|[^0]))/;
/** They keep the time linear on any mail. Real ones stay far below both. */
const MAX_RULES_OF_A_KEY = 50;
const MAX_ANCESTORS = 50;

function declarationsIn(style: string): Declarations {
  const found: Declarations = {};
  for (const part of style.toLowerCase().split(';')) {
    const colon = part.indexOf(':');
    const name = part.slice(0, colon).trim();
    if (USED.test(name)) found[name] = part.slice(colon + 1).trim();
  }
  return found;
}

function keysOf({ tag, attributes: { id, class: classes } }: Element): string[] {
  return [tag, ...(id ? [`#${id}`] : []), ...(classes?.split(/\s+/).map((name) => `.${name}`) ?? [])];
}

function matches([own = [], ...ancestors]: string[][], element: Element): boolean {
  const fits = (compound: string[], one: Element): boolean => compound.every((key) => keysOf(one).includes(key));
  if (!fits(own, element)) return false;
  let left = 0;
  for (let up = element.parent, steps = 0; up && steps < MAX_ANCESTORS; up = up.parent, steps++) {
    const next = ancestors[left];
    if (!next) break;
    if (fits(next, up)) left++;
  }
  return left === ancestors.length;
}

/** The rules of a mail's `<style>` elements whose selectors are made of tags, classes and ids. */
export class StyleSheet {
  readonly #rules = new Map<string, Rule[]>();
  #count = 0;

  add(css: string): void {
    const opened: string[] = [];
    let pending = '';
    for (const piece of css.replace(/\/\*[^]*?(?:\*\/|$)|<!--|-->/g, '').split(/([{}])/)) {
      if (piece === '{') opened.push(pending.slice(pending.lastIndexOf(';') + 1).trim());
      if (piece === '}') this.#addRule(opened.pop() ?? '', pending, opened.length > 0);
      pending = piece === '{' || piece === '}' ? '' : piece;
    }
  }

  #addRule(selectors: string, body: string, conditional: boolean): void {
    const declarations = declarationsIn(body);
    if (Object.keys(declarations).length === 0) return;
    for (const selector of selectors.split(',').map((text) => text.trim())) {
      if (selector.length > 200 || !/^[\w\s.#>-]+$/.test(selector)) continue;
      const path = selector
        .split(/[\s>]+/)
        .map((compound) => compound.split(/(?=[.#])/).map((key) => (/^[.#]/.test(key) ? key : key.toLowerCase())))
        .reverse();
      const specificity = path.flat().reduce((sum, key) => sum + (key[0] === '#' ? 1e4 : key[0] === '.' ? 100 : 1), 0);
      const key = path[0]?.at(-1) ?? '';
      const rules = this.#rules.get(key) ?? [];
      const rule = { path, declarations, conditional, weight: specificity * 1e7 + this.#count++ };
      if (rules.length < MAX_RULES_OF_A_KEY) this.#rules.set(key, [...rules, rule]);
    }
  }

  /** What applies on a wide screen, and whether a rule for another screen shows the element. */
  styleOf(element: Element): { style: Declarations; shownSomewhere: boolean } {
    const { style: inline } = element.attributes;
    const rules = (this.#count ? keysOf(element).slice(0, 30) : [])
      .flatMap((key) => this.#rules.get(key) ?? [])
      .filter(({ path }) => matches(path, element))
      .sort((a, b) => a.weight - b.weight);
    const layers = rules.filter(({ conditional }) => !conditional).map(({ declarations }) => declarations);
    const style: Declarations = {};
    const important: Declarations = {};
    for (const layer of inline ? [...layers, declarationsIn(inline)] : layers) {
      for (const [name, value = ''] of Object.entries(layer)) {
        const mark = value.indexOf('!');
        if (mark < 0) style[name] = value;
        else important[name] = value.slice(0, mark).trim();
      }
    }
    return {
      style: { ...style, ...important },
      shownSomewhere: rules.some(
        ({ conditional, declarations }) =>
          conditional && Object.entries(declarations).some(([name, value]) => SHOWS.test(`${name}:${value}`)),
      ),
    };
  }
}
