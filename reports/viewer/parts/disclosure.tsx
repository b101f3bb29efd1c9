import type { ComponentChildren, VNode } from 'preact';
import { useContext, useLayoutEffect, useState } from 'preact/hooks';
import { Printing } from '../context.js';
import { Icon } from './icon.js';

/** Whether something is open, and how to turn it. In print it always is. A new default undoes the reader's choice. */
export function useOpen(atFirst: boolean): [open: boolean, toggle: () => void] {
  const [chosen, setChosen] = useState<boolean>();
  useLayoutEffect(() => setChosen(undefined), [atFirst]);
  const open = useContext(Printing) || (chosen ?? atFirst);
  return [open, () => setChosen(!open)];
}

interface Props {
  summary: ComponentChildren;
  open?: boolean;
  children: ComponentChildren;
}

/** Its content is drawn only while it is open. */
export function Disclosure({ summary, open: atFirst = false, children }: Props): VNode {
  const [open, toggle] = useOpen(atFirst);
  return (
    <div class="disclosure">
      <button aria-expanded={open} onClick={toggle}>
        <Icon name="chevron" />
        {summary}
      </button>
      {open && <div>{children}</div>}
    </div>
  );
}
