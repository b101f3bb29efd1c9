import { keywordsFor, type Language } from '../../framework/wording/keywords.js';
import { allSteps, capitalised } from './queries.js';
import type { Report, Scenario } from './report-types.js';

export interface KeywordChoice {
  language: string;
  /** The user's words, for our keywords and for their own intro words. */
  keywords?: Record<string, string>;
}

/** Throws for a language that has no keywords. */
export function keywordsOf(
  scenarios: Scenario[],
  { language, keywords = {} }: KeywordChoice,
): Pick<Report, 'language' | 'keywords'> {
  const words = new Map(Object.entries({ ...keywordsFor(language as Language), ...keywords }));
  const attempts = scenarios.flatMap(({ cases }) =>
    cases.flatMap(({ executions }) => executions.flatMap((one) => one.attempts)),
  );
  for (const { entries } of attempts) {
    for (const { keyword } of allSteps(entries)) {
      if (keyword && !words.has(keyword)) words.set(keyword, capitalised(keyword.replaceAll('_', ' ')));
    }
  }
  return { language, keywords: Object.fromEntries(words) };
}
