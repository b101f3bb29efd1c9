import type { VNode } from 'preact';
import type { Trace } from '../../model/report-types.js';
import { report } from '../data/shown-report.js';
import { Command } from '../parts/command.js';
import { Icon } from '../parts/icon.js';

/** The trace viewer runs in a service worker, which a browser allows neither from a file nor over plain HTTP. */
const CAN_VIEW = isSecureContext && location.protocol !== 'file:';

export function TraceView({ trace: { command, path, omitted } }: { trace: Trace }): VNode {
  const travels = path !== undefined && report.run.traceViewer;
  if (travels && CAN_VIEW) {
    const address = `./trace/index.html?trace=${encodeURIComponent(new URL(`./${path}`, location.href).href)}`;
    return (
      <p>
        <a class="button" href={address} target="_blank" rel="noopener">
          <Icon name="external" /> Open the trace
        </a>
      </p>
    );
  }
  return (
    <>
      <Command label="Open the trace" text={command} />
      {travels && (
        <small>
          It opens with one click when <code>npx playwright-stages show</code> serves this report.
        </small>
      )}
      {omitted && <small>The trace is not in this report. {omitted}</small>}
    </>
  );
}
