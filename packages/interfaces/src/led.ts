import { defineInterface, t, writable } from '@pilotlight/bus';

const LED = 'xyz.openbmc_project.Led';

export const LED_GROUPS_PATH = '/xyz/openbmc_project/led/groups';
export const PHYSICAL_LEDS_PATH = '/xyz/openbmc_project/led/physical';
export const IDENTIFY_GROUP_PATH = `${LED_GROUPS_PATH}/enclosure_identify`;

export const LedGroup = defineInterface(`${LED}.Group`, {
  properties: { Asserted: writable(t.boolean) },
});

export const LedAction = t.enum(`${LED}.Physical.Action`, ['Off', 'On', 'Blink']);

export const LedColour = t.enum(`${LED}.Physical.Palette`, [
  'Unknown',
  'Red',
  'Green',
  'Blue',
  'Yellow',
]);

export const PhysicalLed = defineInterface(`${LED}.Physical`, {
  properties: {
    State: writable(LedAction),
    DutyOn: writable(t.byte), // percent
    Period: writable(t.uint16), // milliseconds
    Color: LedColour,
  },
});
