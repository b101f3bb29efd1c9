// Prints the JSON Schema of report.json, made from its types. After a change to reports/model/report-types.ts, run
// `npm run schema`. A test fails while the stored schema is out of date.
import { fileURLToPath } from 'node:url';
import { createGenerator } from 'ts-json-schema-generator';

const path = fileURLToPath(new URL('../reports/model/report-types.ts', import.meta.url));
// A later release may add fields to the same version, and its reports must still be valid here.
const generator = createGenerator({
  path,
  skipTypeCheck: true,
  additionalProperties: true,
  topRef: false,
  sortProps: false,
});
console.log(
  JSON.stringify({ title: 'The report.json of playwright-stages', ...generator.createSchema('Report') }, null, 2),
);
