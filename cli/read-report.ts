import { existsSync } from 'node:fs';
import { Validator, type Schema } from '@cfworker/json-schema';
import { messageOf, readJson } from '../reports/files/read-json.js';
import { REPORT_VERSION, type Report } from '../reports/model/report-types.js';
import schema from '../reports/model/report.schema.json' with { type: 'json' };
import { CommandError } from './command.js';

const MAX_MEGABYTES = 500;

function schemaProblem(value: unknown): string | undefined {
  const { errors } = new Validator(schema as Schema, '7').validate(value);
  // The errors lead from the root to the fault. Of a union's branches, those of another kind say nothing useful.
  const telling = errors.filter(
    ({ instanceLocation, keyword }) =>
      !instanceLocation.endsWith('/kind') && !['$ref', 'anyOf', 'items', 'properties'].includes(keyword),
  );
  const depth = ({ instanceLocation }: (typeof errors)[number]): number => instanceLocation.split('/').length;
  const deepest = telling.toSorted((a, b) => depth(b) - depth(a))[0];
  return deepest && `at ${deepest.instanceLocation}: ${deepest.error.slice(0, 300).replace(/\.$/, '')}`;
}

export function readReport(file: string): Report {
  if (!existsSync(file)) {
    throw new CommandError(
      `There is no report at ${file}. Run the scenarios first, or name a report.json or its folder.`,
    );
  }
  const damaged = (why: string): CommandError =>
    new CommandError(
      `${file} is not a whole report.json of playwright-stages (${why}). Run the scenarios or the merge again.`,
    );
  let stored: { version?: unknown } | null;
  try {
    stored = readJson(file, MAX_MEGABYTES) as typeof stored;
  } catch (error) {
    throw error instanceof SyntaxError ? damaged(messageOf(error)) : error;
  }
  if (typeof stored?.version === 'number' && stored.version > REPORT_VERSION) {
    throw new CommandError(
      `${file} has version ${stored.version}, and this playwright-stages reads version ${REPORT_VERSION}. Update playwright-stages.`,
    );
  }
  const problem = schemaProblem(stored);
  if (problem) throw damaged(problem);
  return stored as Report;
}
