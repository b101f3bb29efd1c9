import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { Icon } from './icon.js';

export function Command({ label, text }: { label: string; text: string }): VNode {
  const code = useRef<HTMLElement>(null);
  const [outcome, setOutcome] = useState<'Copied' | 'Selected'>();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome('Copied');
    } catch {
      // A page on plain HTTP has no clipboard. The reader can copy a selection.
      if (code.current) getSelection()?.selectAllChildren(code.current);
      setOutcome('Selected');
    }
  };
  return (
    <div class="command" role="group" aria-label={label}>
      <span>{label}</span>
      <code ref={code}>{text}</code>
      <button class="button" aria-live="polite" onClick={copy} onBlur={() => setOutcome(undefined)}>
        <Icon name={outcome ? 'check' : 'copy'} />
        {outcome ?? 'Copy'}
      </button>
    </div>
  );
}
