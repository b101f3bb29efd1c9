/** A mistake in a stage or a scenario. It is never the error that a step was expected to throw. */
export class UsageError extends Error {}
