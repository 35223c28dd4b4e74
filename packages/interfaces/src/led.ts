import { defineInterface, t, writable } from '@pilotlight/bus';

const LED = 'xyz.openbmc_project.Led';

export const LED_GROUPS_SERVICE = 'xyz.openbmc_project.LED.GroupManager';
export const PHYSICAL_LEDS_SERVICE = 'xyz.openbmc_project.LED.Controller';

export const LED_GROUPS_PATH = '/xyz/openbmc_project/led/groups';
export const PHYSICAL_LEDS_PATH = '/xyz/openbmc_project/led/physical';
export const IDENTIFY_GROUP_PATH = `${LED_GROUPS_PATH}/enclosure_identify`;

/** Where a board's folder may define its groups; the first that exists counts. */
export const BOARD_LED_FILES = ['leds.yaml', 'leds.json', 'led-group-config.json'];

/** The object name of a group or LED in a YAML config: `BmcBooted` is `bmc_booted`. */
export function ledObjectName(written: string): string {
  return written.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|-/g, '_').toLowerCase();
}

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
