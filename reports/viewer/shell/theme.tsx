import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Icon } from '../parts/icon.js';

const KEY = 'playwright-stages-theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

/** Storage is refused in some frames and private windows, where the choice then lasts until the page is closed. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export function ThemeButton(): VNode {
  const [chosen, setChosen] = useState(() => withStorage((storage) => storage.getItem(KEY)));
  const [system, setSystem] = useState(systemIsDark.matches);
  const dark = chosen ? chosen === 'dark' : system;
  const other = dark ? 'light' : 'dark';

  useLayoutEffect(() => {
    systemIsDark.onchange = ({ matches }) => setSystem(matches);
    document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  }, [dark]);

  const choose = (): void => {
    withStorage((storage) => storage.setItem(KEY, other));
    setChosen(other);
  };
  return (
    <button class="icon-button" aria-label={`Use the ${other} theme`} title={`Use the ${other} theme`} onClick={choose}>
      <Icon name={dark ? 'sun' : 'moon'} />
    </button>
  );
}
