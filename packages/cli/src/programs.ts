import bootloader from '@pilotlight/bootloader';
import hostConsole from '@pilotlight/console';
import hostBridge from '@pilotlight/host-bridge';
import imageManager from '@pilotlight/image-manager';
import inventory from '@pilotlight/inventory';
import ipmid from '@pilotlight/ipmid';
import itemUpdater from '@pilotlight/item-updater';
import ledManager from '@pilotlight/led-manager';
import legacyApi from '@pilotlight/legacy-api';
import logging from '@pilotlight/logging';
import netIpmid from '@pilotlight/net-ipmid';
import network from '@pilotlight/network';
import objectMapper from '@pilotlight/object-mapper';
import sensorHwmon from '@pilotlight/sensor-hwmon';
import type { Program } from '@pilotlight/service';
import settings from '@pilotlight/settings';
import stateManager from '@pilotlight/state-manager';
import users from '@pilotlight/users';
import virtualBoard from '@pilotlight/virtual-board';
import virtualMedia from '@pilotlight/virtual-media';
import watchdog from '@pilotlight/watchdog';
import web from '@pilotlight/web';

export const PROGRAMS: readonly Program[] = [
  virtualBoard,
  objectMapper,
  settings,
  users,
  network,
  logging,
  inventory,
  sensorHwmon,
  ledManager,
  stateManager,
  watchdog,
  imageManager,
  itemUpdater,
  virtualMedia,
  ipmid,
  hostBridge,
  hostConsole,
  legacyApi,
  netIpmid,
  web,
  bootloader,
];

/** Shorter names for the programs that people use most. */
export const ALIASES: ReadonlyMap<string, Program> = new Map([
  ['sim', virtualBoard],
  ['mapper', objectMapper],
  ['state', stateManager],
  ['firmware', imageManager],
]);

export function findProgram(name: string): Program | undefined {
  return ALIASES.get(name) ?? PROGRAMS.find((program) => program.name === name);
}
