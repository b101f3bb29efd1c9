import type { ComponentChildren, TargetedKeyboardEvent, VNode } from 'preact';
import { useContext, useId, useState } from 'preact/hooks';
import { Printing } from '../context.js';

interface Props {
  label: string;
  tabs: { title: ComponentChildren; content: ComponentChildren }[];
  first?: number;
}

/** One tab needs no strip, and print shows each under its title. */
export function Tabs({ label, tabs, first = 0 }: Props): VNode {
  const [chosen, setChosen] = useState(Math.max(0, first));
  const id = useId();
  const printing = useContext(Printing);
  const selected = Math.min(chosen, tabs.length - 1);

  if (tabs.length < 2) return <>{tabs[0]?.content}</>;
  if (printing) {
    return (
      <>
        {tabs.map(({ title, content }) => (
          <div class="tab-panel">
            <p class="tab-title">{title}</p>
            {content}
          </div>
        ))}
      </>
    );
  }

  const move = (event: TargetedKeyboardEvent<HTMLElement>): void => {
    const target = { ArrowLeft: selected - 1, ArrowRight: selected + 1, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const next = (target + tabs.length) % tabs.length;
    setChosen(next);
    event.currentTarget.querySelectorAll('button')[next]?.focus();
  };
  return (
    <div class="tabs">
      <div role="tablist" aria-label={label} onKeyDown={move}>
        {tabs.map(({ title }, index) => (
          <button
            role="tab"
            id={`${id}-${index}`}
            aria-selected={index === selected}
            tabIndex={index === selected ? 0 : -1}
            onClick={() => setChosen(index)}
          >
            {title}
          </button>
        ))}
      </div>
      <div key={selected} class="tab-panel" role="tabpanel" aria-labelledby={`${id}-${selected}`}>
        {tabs[selected]?.content}
      </div>
    </div>
  );
}
