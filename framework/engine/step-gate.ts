import type { Recording } from './attempt-recording.js';
import type { Call } from './call.js';
import type { StepOutcome } from './guard.js';

/** Sees each step before it runs, and can give it a `problem` to fail with instead. It gives what hears the outcome. */
export type StepGate = (recording: Recording, call: Call) => Promise<((outcome: StepOutcome) => void) | undefined>;

const GATE = Symbol.for('playwright-stages.step-gate');
const shared = globalThis as { [GATE]?: StepGate };

/** Every worker loads the config, which sets it. */
export function setStepGate(gate: StepGate | undefined): void {
  shared[GATE] = gate;
}

export function stepGate(): StepGate | undefined {
  return shared[GATE];
}
