import type { ComponentChildren, VNode } from 'preact';
import type { HistoryMark } from '../../model/report-types.js';

/** A short label after other text. The space before it is real, for screen readers and for copied text. */
export function Badge({ mark, children }: { mark?: HistoryMark | 'warning'; children: ComponentChildren }): VNode {
  return (
    <>
      {' '}
      <span class="badge" data-mark={mark}>
        {children}
      </span>
    </>
  );
}
