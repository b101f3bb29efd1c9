import type { Story as RecordedStory } from '../../framework/record/record.js';
import { digest } from '../model/digest.js';
import type { Story } from '../model/report-types.js';
import type { Context } from './context.js';
import type { RecordedTest } from './read-records.js';
import { type Family } from './source-order.js';

export interface StoryCollector {
  /** The id of a scenario's story. */
  storyOf(family: Family): string | undefined;
  all(): Story[];
}

export function storyCollector(tests: RecordedTest[], { clean }: Context): StoryCollector {
  const suiteKey = (test: RecordedTest, depth?: number): string =>
    [test.file, ...test.contexts.slice(0, depth)].join('\0');
  const ofSuite = new Map<string, RecordedStory>();
  for (const test of tests) {
    const story = test.records.find((record) => record?.story)?.story;
    if (story) ofSuite.set(suiteKey(test), story);
  }

  function recordedStory(family: Family): RecordedStory | undefined {
    const [first] = family;
    const declared = first.about.findLast(({ story }) => story)?.story;
    const record = family.flatMap(({ records }) => records).find(Boolean);
    if (declared || record) return declared ?? record?.story;
    // A scenario that never ran has no record, so it takes the story of its nearest neighbours.
    for (let depth = first.contexts.length; depth >= 0; depth--) {
      const story = ofSuite.get(suiteKey(first, depth));
      if (story) return story;
    }
    return undefined;
  }

  const stories = new Map<string, Story>();
  return {
    storyOf(family) {
      const story = recordedStory(family);
      if (!story) return undefined;
      const told = {
        title: clean(story.title),
        asA: clean(story.asA),
        iWant: clean(story.iWant),
        soThat: clean(story.soThat),
      };
      const key = JSON.stringify(told);
      if (!stories.has(key)) stories.set(key, { id: digest(key), ...told });
      return stories.get(key)?.id;
    },
    all: () => [...stories.values()],
  };
}
