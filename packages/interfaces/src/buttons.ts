import { defineInterface, t } from '@pilotlight/bus';

export const BUTTONS_SERVICE = 'xyz.openbmc_project.Chassis.Buttons';
export const BUTTONS_PATH = '/xyz/openbmc_project/Chassis/Buttons';
export const POWER_BUTTON_PATH = `${BUTTONS_PATH}/Power0`;
export const RESET_BUTTON_PATH = `${BUTTONS_PATH}/Reset0`;

export const PowerButton = defineInterface(`${BUTTONS_SERVICE}.Power`, {
  methods: { simPress: {}, simLongPress: {} },
  signals: { Pressed: {}, PressedLong: {}, Released: {} },
});

export const ResetButton = defineInterface(`${BUTTONS_SERVICE}.Reset`, {
  methods: { simPress: {} },
  signals: { Pressed: {}, Released: {} },
});

/** On each button. */
export const ButtonState = defineInterface('org.pilotlight.Button', {
  properties: { IsPressed: t.boolean },
});
