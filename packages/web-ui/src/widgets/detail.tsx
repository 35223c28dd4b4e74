import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { place } from '../router.ts';

/** The chosen item of a list: beside the list on a wide screen, and above it on a narrow one. */
export function Detail({ children }: { children: ComponentChildren }): VNode {
  const element = useRef<HTMLDivElement>(null);
  const { item } = place.value;

  useEffect(() => {
    if (!item || !element.current) return;
    const isBeside = getComputedStyle(element.current).position === 'sticky';
    if (!isBeside) return scrollTo(0, 0);
    document.querySelector('.page [aria-current="true"]')?.scrollIntoView({ block: 'nearest' });
  }, [item]);

  return (
    <div ref={element} class="detail stack">
      {children}
    </div>
  );
}
