import type { ComponentChildren, VNode } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import { Printing } from '../context.js';
import { figure } from '../data/words.js';

interface Props<Item> {
  items: readonly Item[];
  first?: number;
  /** Go on by itself when the reader scrolls near the end. */
  endless?: boolean;
  children: (shown: readonly Item[]) => ComponentChildren;
}

const BATCH = 100;
/** So few more items take no more room than the button would. */
const SLACK = 2;

/** Draws the start of a long list, and more on request. In print it draws all. */
export function Gradual<Item>({ items, first = 50, endless, children }: Props<Item>): VNode {
  const [limit, setLimit] = useState(first);
  const button = useRef<HTMLButtonElement>(null);
  const left = useContext(Printing) || items.length <= limit + SLACK ? 0 : items.length - limit;
  const showMore = (): void => setLimit(limit + BATCH);

  useEffect(() => {
    if (!endless || !button.current) return undefined;
    const observer = new IntersectionObserver((seen) => seen.some((entry) => entry.isIntersecting) && showMore(), {
      rootMargin: '600px',
    });
    observer.observe(button.current);
    return () => observer.disconnect();
  }, [endless, limit, left]);

  return (
    <>
      {children(left > 0 ? items.slice(0, limit) : items)}
      {left > 0 && (
        <button ref={button} class="more" onClick={showMore}>
          Show {left > BATCH ? `${BATCH} more of ${figure(left)}` : `${left} more`}
        </button>
      )}
    </>
  );
}
