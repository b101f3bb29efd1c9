export type { ReportOptions } from './scenario/report-options.js';
