import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

/** Rows beyond the window's edges, so that scrolling and the Tab key always find one. */
const SPARE_ROWS = 10;
/** A list this short is drawn whole, which lets the browser search and print it. */
const SHORT_LIST = 60;

/** Which rows of a long list are near the window. All have the same height. */
export function useVisibleRows(
  list: RefObject<HTMLElement | null>,
  count: number,
  rowHeight: number,
): [first: number, end: number] {
  const [top, setTop] = useState(0);
  const [fitting, setFitting] = useState(0);

  useLayoutEffect(() => {
    function measure(): void {
      setTop(Math.floor(-(list.current?.getBoundingClientRect().top ?? 0) / rowHeight));
      setFitting(Math.ceil(innerHeight / rowHeight));
    }
    const done = new AbortController();
    for (const name of ['scroll', 'resize'])
      addEventListener(name, measure, { signal: done.signal });
    measure();
    return () => done.abort();
  }, [list, count, rowHeight]);

  if (count <= SHORT_LIST) return [0, count];
  const first = Math.max(Math.min(top, count - fitting) - SPARE_ROWS, 0);
  return [first, Math.min(first + fitting + 2 * SPARE_ROWS, count)];
}
