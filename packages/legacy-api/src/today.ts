// What the old objects are made from. A service signals a change before it acknowledges the write,
// and the bus keeps that order, so no read that follows a write finds a mirror behind.

import type { Interface, Mapper, Mirror } from '@pilotlight/bus';
import { Association, AssociationDefinitions } from '@pilotlight/interfaces/association';
import { BUTTONS_PATH, ButtonState } from '@pilotlight/interfaces/buttons';
import { FilePath, OperationalStatus, Uuid } from '@pilotlight/interfaces/common';
import * as control from '@pilotlight/interfaces/control';
import * as inventory from '@pilotlight/interfaces/inventory';
import { PHYSICAL_LEDS_PATH, PhysicalLed } from '@pilotlight/interfaces/led';
import { LOGGING_PATH, LogEntry, LoggingCreate } from '@pilotlight/interfaces/logging';
import * as sensor from '@pilotlight/interfaces/sensor';
import * as software from '@pilotlight/interfaces/software';
import * as state from '@pilotlight/interfaces/state';
import type { ServiceContext } from '@pilotlight/service';
import { FRU_TYPES } from './part-fields.ts';

const MIRRORED = {
  parts: [
    inventory.INVENTORY_PATH,
    [
      ...[inventory.InventoryItem, inventory.Asset, inventory.AssetTag, inventory.Revision],
      ...[inventory.Replaceable, OperationalStatus, ...FRU_TYPES.keys()],
    ],
  ],
  sensors: [
    sensor.SENSORS_PATH,
    [sensor.SensorValue, sensor.WarningThreshold, sensor.CriticalThreshold],
  ],
  events: [LOGGING_PATH, [LoggingCreate, LogEntry, AssociationDefinitions]],
  settings: [
    control.HOST_CONTROL_PATH,
    [control.BootOverride, control.RestorePolicy, control.PowerCap, Uuid],
  ],
  state: [state.STATE_PATH, [state.Host, state.Chassis]],
  sequence: [state.POWER_SEQUENCE_PATH, [state.PowerSequence]],
  buttons: [BUTTONS_PATH, [ButtonState]],
  leds: [PHYSICAL_LEDS_PATH, [PhysicalLed]],
  versions: [
    software.SOFTWARE_PATH,
    [
      ...[software.SoftwareVersion, software.Activation, software.ActivationProgress],
      ...[software.ActivationFailure, FilePath, Association],
    ],
  ],
} satisfies Record<string, [root: string, interfaces: Interface[]]>;

export type Mirrors = Record<keyof typeof MIRRORED, Mirror>;

export interface Today extends ServiceContext {
  readonly mirrors: Mirrors;
}

export async function openMirrors(mapper: Mapper): Promise<Mirrors> {
  const opening = Object.entries(MIRRORED).map(async ([name, [root, interfaces]]) => [
    name,
    await mapper.mirror(root, interfaces),
  ]);
  return Object.fromEntries(await Promise.all(opening));
}
