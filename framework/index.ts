export type { ReportOptions } from './scenario/report-options.js';
export { format, type Formatter } from './wording/format.js';
