// The identify LED, which the system and the chassis both show.

import type { Mapper, Mirror } from '@pilotlight/bus';
import { IDENTIFY_GROUP_PATH, LedGroup } from '@pilotlight/interfaces/led';
import * as z from 'zod/mini';
import { message, RedfishError } from '../protocol/messages.ts';
import type { Json } from '../protocol/resource.ts';

/** As in bmcweb, `Lit` is one group and `Blinking` another, which a board need not have. */
const BLINK_GROUP_PATH = `${IDENTIFY_GROUP_PATH}_blink`;

const STATES = ['Off', 'Lit', 'Blinking'] as const;

export const IDENTIFY_CHANGES = {
  IndicatorLED: z.enum(STATES),
  LocationIndicatorActive: z.boolean(),
};

interface Changes {
  IndicatorLED?: (typeof STATES)[number];
  LocationIndicatorActive?: boolean;
}

export function readIdentify(leds: Mirror): Json {
  const lit = leds.get(IDENTIFY_GROUP_PATH, LedGroup);
  const blinking = leds.get(BLINK_GROUP_PATH, LedGroup);
  if (!lit) return {};

  const state = blinking?.Asserted ? 'Blinking' : lit.Asserted ? 'Lit' : 'Off';
  return {
    IndicatorLED: state,
    'IndicatorLED@Redfish.AllowableValues': blinking ? STATES : ['Off', 'Lit'],
    LocationIndicatorActive: state !== 'Off',
  };
}

/** Checks the change, and returns the function that makes it. */
export function prepareIdentify(
  mapper: Mapper,
  leds: Mirror,
  { IndicatorLED: state, LocationIndicatorActive: isActive }: Changes,
): () => Promise<void> {
  const canBlink = leds.get(BLINK_GROUP_PATH, LedGroup) !== undefined;
  if (state === 'Blinking' && !canBlink) {
    throw new RedfishError(400, message('PropertyValueNotInList', state, 'IndicatorLED'));
  }
  if (state && isActive !== undefined && isActive !== (state !== 'Off')) {
    const conflict = message('PropertyValueConflict', 'IndicatorLED', 'LocationIndicatorActive');
    throw new RedfishError(400, conflict);
  }

  return async () => {
    if (!state && isActive === undefined) return;
    const wanted = state ?? (isActive ? 'Lit' : 'Off');

    await mapper.client(LedGroup, IDENTIFY_GROUP_PATH).set('Asserted', wanted === 'Lit');
    if (!canBlink) return;
    await mapper.client(LedGroup, BLINK_GROUP_PATH).set('Asserted', wanted === 'Blinking');
  };
}
