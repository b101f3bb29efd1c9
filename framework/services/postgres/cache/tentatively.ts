import type { ResourceContext } from '../../../resources/resource.js';

/** Starts something that may come to nothing. It is then stopped at once, and its death is not the resource's. */
export async function tentatively<T>(
  context: ResourceContext,
  start: (context: ResourceContext) => Promise<T | undefined>,
): Promise<T | undefined> {
  const stops: (() => unknown)[] = [];
  const failed = new AbortController();
  const signal = AbortSignal.any([context.signal, failed.signal]);
  let result: T | undefined;
  try {
    return (result = await start({
      ...context,
      signal,
      died: (cause) => (result ? context.died(cause) : failed.abort(cause)),
      onStop(stop) {
        let stopping: Promise<unknown> | undefined;
        const once = (): Promise<unknown> => (stopping ??= Promise.resolve().then(stop));
        stops.push(once);
        context.onStop(once);
      },
    }));
  } finally {
    if (!result) for (const stop of stops.reverse()) await stop();
  }
}
