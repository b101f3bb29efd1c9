import { createRequire } from 'node:module';

/** Loads a package on first use. Most runs never compare cases or measure a wide character, and imports cost time. */
export function lazy<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return () => (loaded ??= createRequire(import.meta.url)(name) as Module);
}
