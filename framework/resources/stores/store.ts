/**
 * A store is a resource with state that each scenario must find as it was seeded. It knows only how to reset, capture
 * and list that state. `slot-store.ts` decides when.
 */
import type { EvidenceRecord } from '../../record/evidence.js';

/** A text for each part of a store, by the part's name. It differs after any change of that part. */
export type Stamps = Record<string, string>;

export type StoreEvidence = Pick<EvidenceRecord, 'tables' | 'note'>;

/** How the schema has changed since the last review, in words. */
export interface Review {
  stay: string[];
  /** The next reset undoes them. */
  undone: string[];
  /** No reset can. */
  outOfReach: string[];
  /** Earlier changes that stay, and that the next reset would lose. Only a new start brings them back. */
  atRisk: string[];
}

export interface Occasion {
  /** What has changed since the last review is a scenario's doing. */
  inScenario: boolean;
  /** An application may yet start, and add what the layers need. */
  isEarly?: boolean;
}

/**
 * One parallel slot's copy. Its calls come one at a time, in the process that holds the slot. A layer is the store's
 * own record of a state, and any slot's copy can be reset to it.
 */
export interface Store<Layer = unknown> {
  /**
   * Brings back the seeded state with these layers over it, in place. Gives the changes of the schema that stay.
   * It throws `NeedsNewStart` rather than lose one.
   */
  reset(layers: Layer[], occasion: Occasion): Promise<string[]>;
  /** Gives the layer that makes the present state when it lies over these. */
  capture(below: Layer[]): Promise<Layer>;
  /** What has changed since the last reset, for a failed scenario. */
  changes(): Promise<StoreEvidence>;
  /** The parts that have changed since the last reset. */
  written(): Promise<Stamps>;
  /** Makes it as it first was, at the same address. No application is using it. */
  renew(): Promise<void>;

  /** For a store with a schema. */
  review?(occasion: Occasion): Promise<Review>;
  /** For a store with parts that a reset leaves alone. */
  lasting?(): Promise<Stamps>;
  /** A setup test begins. Unless `capture` follows, the next reset also takes back what it did to those parts. */
  beginSetup?(): Promise<void>;
  /** Warns of what in a setup test's layer would be wrong in another slot. */
  reviewSetup?(layer: Layer): void;
}

export interface StoreTraits {
  /** What messages call it, such as `database`. */
  noun: string;
  /** What becomes of the data that an application writes as it starts. */
  startup: 'kept' | 'erased with a warning' | 'erased';
  /** What a resource with scope `run` can need in its place. */
  forWholeRun: string;
}
