import type { Page } from '@playwright/test';
import { fixturesOfHooks } from '../../playwright/fixture-pool.js';
import { actorPlanOf } from '../actors/actor-fixtures.js';
import type { Recording } from '../attempt-recording.js';
import type { Cast } from '../cast.js';
import { object } from './checks.js';

async function isBlank(page: Page): Promise<boolean> {
  return page.url() === 'about:blank' && !(await page.evaluate('document.body?.childNodes.length').catch(() => true));
}

/** A mock or a guard that a hook or an ordinary stage puts on the scenario's own page does nothing for the actors'. */
export async function checkUnusedPage(recording: Recording, cast: Cast): Promise<void> {
  const { testInfo } = recording;
  const [part] = cast.binding.actors;
  const theirs = [...cast.actors.values()].flatMap(({ context }) => context ?? []);
  if (!part || !theirs.length) return;
  const plan = actorPlanOf(testInfo, part);
  const name = [...cast.fixturesRead, ...fixturesOfHooks(testInfo)].find((each) => plan?.restsOnPage(each));
  if (!name) return;
  const others =
    theirs[0]
      ?.browser()
      ?.contexts()
      .filter((context) => !theirs.includes(context)) ?? [];
  if (!(await Promise.all(others.flatMap((context) => context.pages()).map(isBlank))).every(Boolean)) return;
  const message =
    `A hook or an ordinary stage uses \`${name}\`, but only the actors' pages were opened, and each actor has their own. ` +
    "Move the mock or the check into a fixture, or into an actor's stage.";
  object(recording, 'unused-page', message, testInfo);
}
