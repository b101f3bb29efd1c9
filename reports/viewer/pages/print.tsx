import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Printing } from '../context.js';
import { grouped, type Group } from '../data/arrange.js';
import { report } from '../data/shown-report.js';
import { Icon } from '../parts/icon.js';
import { OverviewPage } from './overview.js';
import { Groups } from './scenario-list.js';

/** Story by story, and then by file what has no story. */
function chapters(): Group[] {
  const told = report.scenarios.filter(({ story }) => story !== undefined);
  const others = report.scenarios.filter(({ story }) => story === undefined);
  return [...grouped(told, 'story'), ...grouped(others, 'file')];
}

/** The whole report as one document, with everything open. */
export function PrintPage(): VNode {
  const groups = useMemo(chapters, []);
  return (
    <Printing.Provider value={true}>
      <div class="toolbar">
        <span class="muted">The whole report on one page, with everything expanded.</span>
        <button class="button" onClick={() => print()}>
          <Icon name="print" /> Print or save as PDF
        </button>
      </div>
      <OverviewPage />
      <Groups groups={groups} open />
    </Printing.Provider>
  );
}
