import { createContext } from 'preact';
import type { Scenario } from '../model/report-types.js';

/** On paper nothing can be opened, so everything is. */
export const Printing = createContext(false);

/** The words of the current search, which text highlights. */
export const SearchTerms = createContext<string[]>([]);

/** A scenario on a page of its own has room to show its mail without being asked. */
export const Alone = createContext(false);

/** The scenario whose body is being drawn. */
export const ShownScenario = createContext<Scenario | undefined>(undefined);
