/** What a worker tells its slot's store. */
import type { TestPlace } from './setup-layers.js';
import type { StoreEvidence } from './store.js';

/** A resource that needs the store. It is an application if it then runs for as long as the slot or the worker. */
export interface Dependant {
  name: string;
  isApplication: boolean;
}

export type StoreEvent =
  | { kind: 'worker came' }
  /** `beforeAll` hooks and worker fixtures may use the store from now on. */
  | { kind: 'worker is ready'; test?: TestPlace }
  | { kind: 'start begins'; dependant: Dependant }
  | { kind: 'start ends'; dependant: Dependant }
  | { kind: 'scenario begins'; test: TestPlace; continuesJourney: boolean }
  | { kind: 'scenario ends'; passed: boolean; wantsEvidence: boolean };

export interface StoreReply {
  /** They wait until a scenario can carry them. */
  warnings?: string[];
  evidence?: StoreEvidence;
  /** The next scenario needs a new copy on which the applications start again, and so a new worker. */
  needsNewWorker?: boolean;
}
