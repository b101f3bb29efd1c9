export type { ReportOptions } from './scenario/report-options.js';
export { format, type Formatter } from './wording/format.js';
export { defineResources, type Resources } from './resources/define-resources.js';
export { resource, type Resource, type ResourceContext, type ScenarioContext } from './resources/resource.js';
export { withStages } from './with-stages.js';
