/** How many characters must be added, removed or changed. */
export function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, at) => at);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const [diagonal = 0, above = 0, left = 0] = [row[j], row[j + 1], next[j]];
      next.push(Math.min(diagonal + Number(a[i] !== b[j]), above + 1, left + 1));
    }
    row = next;
  }
  return row.at(-1) ?? 0;
}

const bare = (name: string): string => name.toLowerCase().replace(/[_$]/g, '');

/** ` Did you mean x?` for the name that `wrong` is nearest to, or nothing if none is near. */
export function didYouMean(wrong: string, names: Iterable<string>): string {
  const scored = [...names].map((name) => ({ name, edits: distance(bare(wrong), bare(name)) }));
  const [best] = scored.sort((a, b) => a.edits - b.edits);
  return best && best.edits <= Math.max(2, wrong.length / 3) ? ` Did you mean ${best.name}?` : '';
}
