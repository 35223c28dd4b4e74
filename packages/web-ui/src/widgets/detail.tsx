import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { place } from '../router.ts';

/** The chosen item of a list: beside the list on a wide screen, and above it on a narrow one. */
export function Detail({ children }: { children: ComponentChildren }): VNode {
  const element = useRef<HTMLDivElement>(null);
  const { item } = place.value;

  useEffect(() => {
    const isBeside = element.current && getComputedStyle(element.current).position === 'sticky';
    if (item && !isBeside) scrollTo(0, 0);
  }, [item]);

  return (
    <div ref={element} class="detail stack">
      {children}
    </div>
  );
}
