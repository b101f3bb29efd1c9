import { headline } from '../model/errors.js';
import { place } from '../model/places.js';
import type { Report, Scenario, Story } from '../model/report-types.js';
import { joinedLines } from './lines.js';
import { knownIssueLines, narrativeOf, placeHeading, summaryLines } from './phrases.js';
import { indented, joinBlocks, scenarioBlocks, type Block } from './scenario-text.js';

/** Each scenario with the heading and the story to put before it, where they are not those of the one before. */
export function withHeadings({
  scenarios,
  stories,
}: Report): { scenario: Scenario; heading?: string; story?: Story }[] {
  const storyById = new Map(stories.map((story) => [story.id, story]));
  return scenarios.map((scenario, at) => {
    const before = scenarios[at - 1];
    const heading = placeHeading(scenario);
    const sameStory = before?.file === scenario.file && before.story === scenario.story;
    return {
      scenario,
      heading: sameStory && placeHeading(before) === heading ? undefined : heading,
      story: sameStory ? undefined : storyById.get(scenario.story ?? ''),
    };
  });
}

/** `scenarios.txt`. It holds no time or duration, so two runs with the same results give the same text. */
export function renderText(report: Report): string {
  const { errors = [], notices = [] } = report.run;
  const blocks: Block[] = [
    summaryLines({ ...report, run: { ...report.run, warmSince: undefined } }),
    ...errors.map(({ message, location }) => [
      `Error outside any scenario${location ? `, at ${joinedLines(place(location, report.run))}` : ''}:`,
      ...indented('  ', headline(message, 10)),
    ]),
    indented('', [...notices.map((notice) => `Warning: ${notice}`), ...knownIssueLines(report)]),
  ];
  for (const { scenario, heading, story } of withHeadings(report)) {
    if (heading) blocks.push([joinedLines(heading)]);
    if (story) blocks.push([` Story: ${joinedLines(story.title)}`, ...indented('   ', narrativeOf(story))]);
    for (const block of scenarioBlocks(scenario, report)) blocks.push(block);
  }
  return joinBlocks(blocks);
}
