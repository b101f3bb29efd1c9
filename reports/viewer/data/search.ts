import { allSteps, attemptsOf, failuresOf, sentenceOf } from '../../model/queries.js';
import type { Scenario, Step } from '../../model/report-types.js';
import { stepsOf } from './scenarios.js';
import { storyById } from './shown-report.js';
import { tagById } from './tags.js';
import { keywordText, tagName } from './words.js';

export function folded(text: string): string {
  return text.normalize().toLowerCase();
}

/** The words that must all be found. No character has a special meaning. */
export function termsOf(query: string): string[] {
  return folded(query).split(/\s+/).filter(Boolean);
}

function stepText({ keyword, words, comment = '', description = '', tables = [] }: Step): string {
  const cells = tables.flatMap(({ rows }) => rows.flat()).join(' ');
  return `${keyword ? keywordText(keyword) : ''} ${sentenceOf(words)} ${comment} ${description} ${cells}`;
}

function textOf(scenario: Scenario): string {
  const { title, file, contexts, description, story = '', tags = [], cases, outline } = scenario;
  return [
    [title, file, description, storyById.get(story)?.title],
    contexts,
    tags.flatMap((id) => tagById.get(id) ?? []).map((tag) => `${tag.id} ${tagName(tag)}`),
    cases.flatMap(({ name, cells = [] }) => [name, ...cells]),
    [...allSteps(outline?.entries ?? []), ...stepsOf(scenario)].map(stepText),
    attemptsOf(scenario).flatMap((attempt) => failuresOf(attempt).map(({ failure }) => failure.message)),
  ]
    .flat()
    .join('\n');
}

const texts = new Map<Scenario, string>();

export function matches(scenario: Scenario, terms: string[]): boolean {
  if (terms.length === 0) return true;
  const text = texts.get(scenario) ?? folded(textOf(scenario));
  texts.set(scenario, text);
  return terms.every((term) => text.includes(term));
}
