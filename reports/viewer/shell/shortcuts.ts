/** Moves the focus to the next or the previous scenario of a list. */
function moveBy(distance: 1 | -1): void {
  const stops = [...document.querySelectorAll<HTMLElement>('.scenario-toggle')];
  const current = stops.findIndex((stop) => stop.closest('.scenario')?.contains(document.activeElement));
  stops[current < 0 ? 0 : current + distance]?.focus();
}

const SHORTCUTS = new Map<string, () => void>([
  ['/', () => document.querySelector<HTMLInputElement>('#search')?.select()],
  ['j', () => moveBy(1)],
  ['k', () => moveBy(-1)],
  ['e', () => document.querySelector<HTMLElement>('#expand-all')?.click()],
]);

export function listenForShortcuts(): void {
  addEventListener('keydown', (event) => {
    const typing = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
    const action = SHORTCUTS.get(event.key);
    if (!action || typing || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}
