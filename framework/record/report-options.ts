/**
 * What the reporter writes and prints. Paths are relative to the config's folder.
 *
 * @example
 * withStages(config, { report: { title: 'Bookshop', console: 'all', formats: ['markdown'] } });
 */
export interface ReportOptions {
  /** Which scenarios the console shows as sentences. The default is `failed`. */
  console?: 'failed' | 'all' | 'none';
  /** The default is `stages-report`. The environment variable `STAGES_REPORT_FOLDER` wins. */
  outputFolder?: string;
  /** The default is `Scenarios`. */
  title?: string;
  /** An image file for the head of the HTML report. */
  logo?: string;
  /** A CSS file that the HTML report applies after its own styles. */
  stylesheet?: string;
  /** The language of the keywords, such as `de`. The default is `en`. */
  language?: string;
  /** Your own words for keywords, over those of the language: `{ given: 'Assuming' }`. */
  keywords?: Record<string, string>;
  /** What to write besides `scenarios.txt`, `report.json` and `index.html`. */
  formats?: ('markdown' | 'summary' | 'gherkin' | 'cucumber' | 'cucumber-files' | 'messages' | 'ctrf' | 'failures')[];
  /**
   * Which of Playwright's traces are copied into the report. Nothing in a trace can be masked, so the default,
   * `without-secrets`, copies those of a run that has no secret.
   */
  traces?: 'without-secrets' | 'always' | 'never';
  /**
   * Where earlier runs are remembered, and how many of them. The defaults are `history.json` in the report's folder
   * and 20 runs. `false` keeps no history. Only whole runs are remembered: for a job that always runs the same
   * selection, give it a file of its own and set `includeFiltered`.
   */
  history?: false | { file?: string; runs?: number; includeFiltered?: boolean };
}
