import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from '../model/digest.js';
import type { Trace } from '../model/report-types.js';
import { type Attached, MAX_ATTACHMENT_BYTES } from './attachments.js';
import { showTraceCommand } from './commands.js';
import { portablePath, type Context } from './context.js';

export function isTrace({ name, contentType }: Attached): boolean {
  return contentType === 'application/zip' && /\btrace\b/i.test(name);
}

function reasonToLeave(original: string, { traces, hasSecrets }: Context): string | undefined {
  if (traces === 'never') return 'The report option `traces` leaves it out.';
  if (traces !== 'always' && hasSecrets)
    return "This run has secrets, which cannot be masked in a trace. The report option traces: 'always' copies it anyway.";
  return statSync(original).size > MAX_ATTACHMENT_BYTES ? 'It is larger than 200 MB.' : undefined;
}

/** Describes a trace, and notes the copy that the report's folder gets. */
export function traceOf(original: string, context: Context): Trace {
  const command = showTraceCommand(original, context);
  try {
    const why = reasonToLeave(original, context);
    if (why)
      return {
        command,
        omitted: context.clean(`${why} Playwright keeps it at ${portablePath(context.cwd, original)}.`),
      };
    const path = `attachments/trace-${digest(readFileSync(original))}.zip`;
    context.files.set(path, { copyOf: original });
    return { command: showTraceCommand(join(context.folder, path), context), path };
  } catch {
    return { command, omitted: 'Its file was gone when the report was written.' };
  }
}
