import type { VNode } from 'preact';

/** Strokes on a square of 16. */
const PATHS = {
  book: 'M8 4.2C6.8 3.1 4.8 2.8 2 3v9.5c2.8-.2 4.8.1 6 1.2 1.2-1.1 3.2-1.4 6-1.2V3c-2.8-.2-4.8.1-6 1.2v9.5',
  check: 'm3 8.5 3.2 3.2L13 4.5',
  chevron: 'm6 4 4 4-4 4',
  close: 'm3.5 3.5 9 9m0-9-9 9',
  columns: 'M2 3h12v10H2zm6 0v10M2 6h12',
  copy: 'M5.5 5.5h8v8h-8zm5-3h-8v8',
  external: 'M9.5 2.5h4v4m0-4L7.5 8.5M12 9.5V13H3V4h3.5',
  file: 'M3.5 2h5.5l3.5 3.5V14h-9zM9 2v3.5h3.5',
  flag: 'M3.5 14v-12m0 .8h9.5l-2.3 3 2.3 3H3.5',
  link: 'm6.3 9.7 3.4-3.4M7.3 4.4l1-1a3 3 0 0 1 4.3 4.3l-1 1M8.7 11.6l-1 1a3 3 0 0 1-4.3-4.3l1-1',
  list: 'M6 4h8M6 8h8m-8 4h8M2.5 4h.5m-.5 4h.5m-.5 4h.5',
  mail: 'M2 3.5h12v9H2zM2 4l6 5 6-5',
  menu: 'M2.5 4h11m-11 4h11m-11 4h11',
  moon: 'M13.5 9.6A5.8 5.8 0 0 1 6.4 2.5a5.8 5.8 0 1 0 7.1 7.1z',
  overview: 'M2.5 2.5h4.3v6H2.5zm6.7 0h4.3v3H9.2zM2.5 11h4.3v2.5H2.5zm6.7-3h4.3v5.5H9.2z',
  print: 'M4.5 6V2.5h7V6m-7 5.5H2V6h12v5.5h-2.5m-7-2h7V14h-7z',
  search: 'M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0zm-1.2 3.3L14 14',
  sort: 'm5 6.5 3-3 3 3m-6 3 3 3 3-3',
  ascending: 'M8 13V3M4.5 6.5 8 3l3.5 3.5',
  descending: 'M8 3v10M4.5 9.5 8 13l3.5-3.5',
  steps: 'M2 13h4V9.5h4V6h4V2.5',
  sun: 'M10.7 8a2.7 2.7 0 1 1-5.4 0 2.7 2.7 0 0 1 5.4 0zM8 1.5v1m0 11v1M1.5 8h1m11 0h1M3.4 3.4l.7.7m7.8 7.8.7.7m0-9.2-.7.7m-7.8 7.8-.7.7',
  tag: 'M2.5 2.5h5.2l6 6-5.2 5.2-6-6zm3 3h.1',
  warning: 'M8 2.3 14.3 13.3H1.7zm0 4.2v3m0 1.9v.1',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
