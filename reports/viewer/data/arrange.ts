/** Filtering, sorting and grouping a list of scenarios by what its address says. */
import { indexBy } from '../../model/building.js';
import { executionsOf, STATUSES, worstOf } from '../../model/queries.js';
import type { Scenario, Story } from '../../model/report-types.js';
import { links } from '../route.js';
import { durationOf, executionsIn } from './scenarios.js';
import { matches, termsOf } from './search.js';
import { storyById } from './shown-report.js';
import { ownTags } from './tags.js';
import { collator, STATUS_NAMES, tagName } from './words.js';

export const SORTINGS = { source: 'Source order', status: 'Worst first', title: 'Title', duration: 'Slowest first' };
export const GROUPINGS = { file: 'File', story: 'Story', tag: 'Tag', status: 'Status', none: 'Nothing' };

/** A scenario as one project saw it. */
function narrowed(scenario: Scenario, project: string): Scenario[] {
  const executions = executionsIn(executionsOf(scenario), project);
  if (executions.length === 0) return [];
  const cases = scenario.cases.flatMap((oneCase) => {
    const own = executionsIn(oneCase.executions, project);
    return own.length > 0 ? { ...oneCase, executions: own, status: worstOf(own) } : [];
  });
  return [{ ...scenario, cases, status: worstOf(executions), duration: durationOf(executions) }];
}

/** Applies every filter but the status, whose buttons count what is left. */
export function filtered(scenarios: Scenario[], query: URLSearchParams): Scenario[] {
  const terms = termsOf(query.get('q') ?? '');
  const mark = query.get('mark');
  const project = query.get('project');
  const hasMark = ({ marks, warnings }: Scenario): boolean =>
    !mark || (mark === 'warnings' ? Boolean(warnings?.length) : Boolean(marks?.some((own) => own === mark)));
  const kept = scenarios.filter((scenario) => hasMark(scenario) && matches(scenario, terms));
  return project === null ? kept : kept.flatMap((scenario) => narrowed(scenario, project));
}

export function sorted(scenarios: Scenario[], by: string): Scenario[] {
  if (by === 'title') return scenarios.toSorted((a, b) => collator.compare(a.title, b.title));
  if (by === 'duration') return scenarios.toSorted((a, b) => b.duration - a.duration);
  if (by === 'status') return scenarios.toSorted((a, b) => STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status));
  return scenarios;
}

export interface Group {
  title?: string;
  href?: string;
  story?: Story;
  scenarios: Scenario[];
}

export function grouped(scenarios: Scenario[], by: string): Group[] {
  const groups = <Key>(keys: (scenario: Scenario) => Key[], head: (key: Key) => Omit<Group, 'scenarios'>): Group[] =>
    [...indexBy(scenarios, keys)].map(([key, members]) => ({ ...head(key), scenarios: members }));
  const restLast = (a: Group, b: Group): number => Number(!a.href) - Number(!b.href);

  switch (by) {
    case 'file':
      return groups(
        ({ file }) => [file],
        (file) => ({ title: file, href: links.file(file) }),
      );
    case 'story':
      return groups(
        ({ story = '' }) => [storyById.get(story)],
        (story) => (story ? { title: story.title, href: links.story(story.id), story } : { title: 'Without a story' }),
      ).sort(restLast);
    case 'tag':
      return groups(
        (scenario) => (scenario.tags?.length ? ownTags(scenario) : [undefined]),
        (tag) => (tag ? { title: tagName(tag), href: links.tag(tag.id) } : { title: 'Without a tag' }),
      ).sort(restLast);
    case 'status':
      return STATUSES.map((status) => ({
        title: STATUS_NAMES[status],
        scenarios: scenarios.filter((scenario) => scenario.status === status),
      })).filter((group) => group.scenarios.length > 0);
    default:
      return scenarios.length > 0 ? [{ scenarios }] : [];
  }
}
