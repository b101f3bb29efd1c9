/** A service that has ended is reported dead once the last of its output is read. Until then it is dying. */
const dying = new Set<Promise<unknown>>();

export function noteDying(reported: Promise<unknown>): void {
  const settled: Promise<unknown> = reported.catch(() => undefined).then(() => dying.delete(settled));
  dying.add(settled);
}

/** Resolves once each end that this process has seen is reported. */
export async function lastWords(): Promise<void> {
  await Promise.all(dying);
}
