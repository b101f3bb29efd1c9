/** A position in the row that no pair has needed yet. */
const FREE = -1;

/**
 * Rows of indexes in which each two axes show every pair of their values. This is the in-parameter-order strategy:
 * start from the product of the two longest axes, and add one axis at a time. It has no randomness.
 */
export function coverPairs(sizes: readonly number[]): number[][] {
  const order = sizes.map((size, axis) => ({ size, axis })).sort((a, b) => b.size - a.size);
  const [first = 0, second = 1] = order.map(({ size }) => size);
  const rows = Array.from({ length: first * second }, (_, index) => [Math.floor(index / second), index % second]);
  for (let axis = 2; axis < order.length; axis++) {
    addAxis(
      rows,
      order.slice(0, axis).map(({ size }) => size),
      order[axis]?.size ?? 0,
    );
  }
  const positions = sizes.map((_, axis) => order.findIndex((entry) => entry.axis === axis));
  return rows.map((row) => positions.map((position) => Math.max(row[position] ?? 0, 0))).sort(byIndexes);
}

function byIndexes(a: number[], b: number[]): number {
  const at = a.findIndex((value, index) => value !== b[index]);
  return (a[at] ?? 0) - (b[at] ?? 0);
}

function addAxis(rows: number[][], earlier: readonly number[], size: number): void {
  // For each earlier axis: whether its value v still lacks the new value w, at v * size + w.
  const lacking = earlier.map((other) => new Uint8Array(other * size).fill(1));
  const open = Array.from({ length: size }, (): number[][] => []);
  const free: number[][] = [];

  for (const row of rows) {
    let best = { value: FREE, gain: 0 };
    for (let step = 0; step < size && best.gain < earlier.length; step++) {
      const value = ((row[0] ?? 0) * (earlier.length - 1) + (row[1] ?? 0) + step + size * earlier.length) % size;
      const gain = lacking.reduce((sum, pairs, axis) => sum + (pairs[(row[axis] ?? FREE) * size + value] ?? 0), 0);
      if (gain > best.gain) best = { value, gain };
    }
    if (best.value === FREE) free.push(row);
    else {
      lacking.forEach((pairs, axis) => (pairs[(row[axis] ?? FREE) * size + best.value] = 0));
      if (row.includes(FREE)) open[best.value]?.push(row);
    }
    row.push(best.value);
  }

  lacking.forEach((pairs, axis) => {
    pairs.forEach((lacks, pair) => {
      if (!lacks) return;
      const [other, value] = [Math.floor(pair / size), pair % size];
      const candidates = open[value] ?? [];
      const suits = (row: number[]): boolean => row[axis] === FREE || row[axis] === other;
      let row = candidates.find((candidate) => candidate[axis] === other) ?? candidates.find(suits);
      if (!row) {
        const at = free.findIndex(suits);
        row = at < 0 ? undefined : free.splice(at, 1)[0];
        if (!row) rows.push((row = Array<number>(earlier.length + 1).fill(FREE)));
        candidates.push(row);
      }
      row[axis] = other;
      row[earlier.length] = value;
    });
  });
}
