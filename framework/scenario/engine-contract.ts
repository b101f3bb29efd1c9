import type { TestInfo } from '@playwright/test';
import type { Fixtures } from '../playwright/fixture-needs.js';
import type { Binding } from './binding.js';

/** The fixtures through which a declaration tells the engine of a scenario's story, and that it is pending. */
export const STORY_FIXTURE = '_stagesStory';
export const PENDING_FIXTURE = '_stagesPending';

/** What declaring needs of whatever runs the scenarios. */
export interface Engine {
  /** `given`, `when`, `then`, and all that is behind them. */
  fixtures(binding: Binding): Fixtures;
  /** On top of those, these record the sentences and start nothing. */
  rehearsalFixtures(binding: Binding): Fixtures;
  addSecrets(testInfo: TestInfo, secrets: string[]): void;
}
