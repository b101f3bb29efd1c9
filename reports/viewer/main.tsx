import { render } from 'preact';
import { currentRoute, onRouteChange, placeOfRoute } from './route.js';
import { App } from './shell/app.js';
import { listenForShortcuts } from './shell/shortcuts.js';
import { nameWindow } from './shell/window-title.js';

const root = document.body.appendChild(document.createElement('div'));
const printMedia = matchMedia('print');
/** The media query alone will not do: Chromium turns it on and off again while it counts the pages. */
let printing = false;
let place = placeOfRoute(currentRoute());

/** Draws at once: the browser lays out its pages as soon as `beforeprint` returns. */
function draw(): void {
  render(<App route={currentRoute()} printing={printing || printMedia.matches} />, root);
  nameWindow();
}

onRouteChange(() => {
  draw();
  const previous = place;
  place = placeOfRoute(currentRoute());
  if (place === previous) return;
  // An entry of the history that has been shown before gets its scroll position back from the browser.
  if (!history.state) scrollTo(0, 0);
  history.replaceState({ shown: true }, '');
  if (!(document.activeElement instanceof HTMLInputElement))
    document.querySelector('h1')?.focus({ preventScroll: true });
});
for (const event of ['beforeprint', 'afterprint']) {
  addEventListener(event, () => {
    printing = event === 'beforeprint';
    draw();
  });
}
printMedia.addEventListener('change', draw);
listenForShortcuts();
history.replaceState({ shown: true }, '');
draw();
