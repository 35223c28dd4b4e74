import { unlessAbsent } from '@pilotlight/bus';
import { IDENTIFY_GROUP_PATH, LedGroup } from '@pilotlight/interfaces/led';
import { Alarm } from './alarm.ts';
import type { Context } from './context.ts';
import { lazy } from './lazy.ts';

export type IdentifyState = 'Off' | 'Timed' | 'On';

export interface Identify {
  /** Undefined if the board has no identify LED. */
  state(): Promise<IdentifyState | undefined>;
  /** 0 turns it off, and infinity leaves it on. */
  light(seconds: number): Promise<void>;
}

/** The identify LED group, with the timer that IPMI adds to it. */
export function identifyLed({ bus, mapper, clock, onStop }: Context): Identify {
  const group = mapper.client(LedGroup, IDENTIFY_GROUP_PATH);
  const turnOff = (): Promise<unknown> => unlessAbsent(group.set('Asserted', false));
  const alarm = new Alarm(clock, () => void turnOff().catch(bus.report));

  const followed = lazy(async () => {
    const led = await mapper.follow(LedGroup, IDENTIFY_GROUP_PATH);
    // Whoever turns it off and on again has not asked for our timer.
    led.onChange((values) => values?.Asserted === false && alarm.stop());
    return led;
  });

  // The group is durable and the timer is not, so the LED would stay on for good.
  onStop(async () => {
    if (!alarm.isRunning) return;
    alarm.stop();
    await turnOff();
  });

  return {
    async state() {
      const led = await followed();
      await led.settled();

      const { values } = led;
      if (!values?.Asserted) return values && 'Off';
      return alarm.isRunning ? 'Timed' : 'On';
    },

    async light(seconds) {
      await followed();
      await group.set('Asserted', seconds > 0);
      if (seconds > 0 && Number.isFinite(seconds)) alarm.start(seconds * 1000);
      else alarm.stop();
    },
  };
}
