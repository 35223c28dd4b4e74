import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Led } from '../redfish/types.ts';

const DEFAULT_PERIOD_MS = 1000;

export const periodOf = (led: Led): number => led.PeriodMilliseconds || DEFAULT_PERIOD_MS;

/** Where the board does not say, the colour is the one that is usual for the LED's purpose. */
function colourOf({ Name, Color }: Led): string {
  if (Color !== 'Unknown') return Color.toLowerCase();
  if (/fault|fail|err/i.test(Name)) return 'amber';
  return /identify|(^|_)u?id(_|$)/i.test(Name) ? 'blue' : 'green';
}

/** An LED that blinks at its real period and duty. */
export function Lamp({ led }: { led: Led }): VNode {
  const light = useRef<HTMLElement>(null);
  const { State, DutyOnPercent = 50 } = led;
  const duration = periodOf(led);

  useEffect(() => {
    if (State !== 'Blink' || matchMedia('(prefers-reduced-motion)').matches) return;

    const blinking = light.current?.animate(
      { opacity: [1, 0, 0], offset: [0, DutyOnPercent / 100, 1], easing: 'step-end' },
      { duration, iterations: Number.POSITIVE_INFINITY },
    );
    return () => blinking?.cancel();
  }, [State, DutyOnPercent, duration]);

  return (
    <span class="lamp" data-colour={colourOf(led)} data-state={State}>
      {State !== 'Off' && <i ref={light} />}
    </span>
  );
}
