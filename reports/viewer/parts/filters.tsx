/** Controls whose value lives in the page's address. */
import type { ComponentChildren, VNode } from 'preact';
import { setQuery } from '../route.js';

interface ChoiceProps {
  label: string;
  name: string;
  query: URLSearchParams;
  /** The first is what an address without this name means. */
  options: [value: string | undefined, label: string][];
}

export function Choice({ label, name, query, options }: ChoiceProps): VNode {
  const chosen = options.findIndex(([value]) => value === query.get(name));
  return (
    <label class="choice">
      {label}
      <select
        value={Math.max(0, chosen)}
        onChange={({ currentTarget: { selectedIndex } }) =>
          setQuery(name, selectedIndex > 0 ? options[selectedIndex]?.[0] : undefined)
        }
      >
        {options.map(([, text], index) => (
          <option value={index}>{text}</option>
        ))}
      </select>
    </label>
  );
}

interface ToggleProps {
  name: string;
  /** Without one, the button stands for no filter. */
  value?: string;
  query: URLSearchParams;
  children: ComponentChildren;
}

export function Toggle({ name, value, query, children }: ToggleProps): VNode {
  const pressed = (query.get(name) ?? undefined) === value;
  return (
    <button class="toggle" aria-pressed={pressed} onClick={() => setQuery(name, pressed ? undefined : value)}>
      {children}
    </button>
  );
}
