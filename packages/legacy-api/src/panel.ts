// Buttons and LEDs.

import { leafOf, type Values } from '@pilotlight/bus';
import {
  ButtonState,
  POWER_BUTTON_PATH,
  PowerButton,
  RESET_BUTTON_PATH,
  ResetButton,
} from '@pilotlight/interfaces/buttons';
import { LedColour, PHYSICAL_LEDS_PATH, PhysicalLed } from '@pilotlight/interfaces/led';
import {
  OLD_BUTTONS_PATH,
  OLD_LEDS_PATH,
  OldButton,
  OldLed,
} from '@pilotlight/interfaces/legacy-control';
import type { Today } from './today.ts';
import { facet, rebase, View } from './view.ts';

const OLD_BUTTONS = new Map([
  [POWER_BUTTON_PATH, `${OLD_BUTTONS_PATH}/power0`],
  [RESET_BUTTON_PATH, `${OLD_BUTTONS_PATH}/reset0`],
]);

const SLOW_PERIOD_MS = 1000;
const FAST_PERIOD_MS = 250;
const LONGEST_FAST_PERIOD_MS = 500;
const HALF_THE_TIME = 50;

export async function serveButtons({ bus, mapper, mirrors: { buttons } }: Today): Promise<void> {
  const power = mapper.client(PowerButton, POWER_BUTTON_PATH);
  const reset = mapper.client(ResetButton, RESET_BUTTON_PATH);
  const isPressed = (path: string): boolean => buttons.get(path, ButtonState)?.IsPressed ?? false;

  // The reset button does the same however long it is held.
  const press = (path: string, how: 'simPress' | 'simLongPress'): Promise<unknown> =>
    path === POWER_BUTTON_PATH ? power.call(how) : reset.call('simPress');

  const view = new View(
    bus,
    facet(OldButton, {
      values: (path) => ({ state: isPressed(path) }),
      methods: {
        isOn: (_, path) => isPressed(path),
        simPress: (_, path) => press(path, 'simPress'),
        simLongPress: (_, path) => press(path, 'simLongPress'),
      },
    }),
  ).follow(buttons, ButtonState, (path) => OLD_BUTTONS.get(path));

  await Promise.all([
    ...(['Pressed', 'PressedLong', 'Released'] as const).map((name) =>
      power.on(name, () => view.emit(POWER_BUTTON_PATH, OldButton, name, {})),
    ),
    ...(['Pressed', 'Released'] as const).map((name) =>
      reset.on(name, () => view.emit(RESET_BUTTON_PATH, OldButton, name, {})),
    ),
  ]);
}

function stateOf({ State = 'Off', Period = 0 }: Partial<Values<typeof PhysicalLed>>): string {
  if (State !== 'Blink') return State.toLowerCase();
  // A period of 0 blinks once a second.
  return Period > 0 && Period <= LONGEST_FAST_PERIOD_MS ? 'blink_fast' : 'blink_slow';
}

export function serveLeds({ bus, mapper, mirrors: { leds } }: Today): void {
  const steady = (state: 'On' | 'Off') => (_: unknown, path: string) =>
    mapper.client(PhysicalLed, path).set('State', state);

  const blinking = (periodMs: number) => async (_: unknown, path: string) => {
    const led = mapper.client(PhysicalLed, path);
    await led.set('DutyOn', HALF_THE_TIME);
    await led.set('Period', periodMs);
    await led.set('State', 'Blink');
  };

  new View(
    bus,
    facet(OldLed, {
      values(path) {
        const led = leds.get(path, PhysicalLed);
        const color = LedColour.members.indexOf(led?.Color ?? 'Unknown');
        return { color, function: leafOf(path), state: stateOf(led ?? {}) };
      },
      methods: {
        setOn: steady('On'),
        SetOff: steady('Off'),
        setOff: steady('Off'),
        setBlinkSlow: blinking(SLOW_PERIOD_MS),
        setBlinkFast: blinking(FAST_PERIOD_MS),
      },
    }),
  ).follow(leds, PhysicalLed, (path) => rebase(path, PHYSICAL_LEDS_PATH, OLD_LEDS_PATH));
}
