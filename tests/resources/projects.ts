export const withResources = { imports: `import { resources } from './resources';`, stages: 'resources' };
