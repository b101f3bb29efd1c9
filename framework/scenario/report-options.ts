/**
 * The key in the config's `metadata` under which `withStages` repeats the options. Blob reports keep the metadata,
 * so `merge-reports` gives the same report without a config.
 */
export const REPORT_METADATA_KEY = 'playwright-stages';

/**
 * What the reporter writes and prints.
 *
 * @example
 * withStages(config, { report: { console: 'all' } });
 */
export interface ReportOptions {
  /** Which scenarios the console shows as sentences. The default is `failed`. */
  console?: 'failed' | 'all' | 'none';
}
