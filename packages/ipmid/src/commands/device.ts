// IPMI 2.0, section 20: the BMC as a device.

import { unlessAbsent } from '@pilotlight/bus';
import { Association } from '@pilotlight/interfaces/association';
import { Uuid } from '@pilotlight/interfaces/common';
import { SETTINGS_SERVICE, SYSTEM_GUID_PATH } from '@pilotlight/interfaces/control';
import { INVENTORY_PATH, InventoryManager } from '@pilotlight/interfaces/inventory';
import { LOGGING_PATH, LoggingCreate } from '@pilotlight/interfaces/logging';
import { RUNNING_BMC_VERSION_PATH, SoftwareVersion } from '@pilotlight/interfaces/software';
import { BMC_PATH, Bmc } from '@pilotlight/interfaces/state';
import {
  bit,
  bits,
  bytes,
  type Command,
  command,
  convert,
  guidBytes,
  NetFn,
  Privilege,
  reserved,
  struct,
  u8,
  u16le,
  u24le,
} from '@pilotlight/ipmi';
import { DEVICE_SUPPORT } from '@pilotlight/ipmi/sdr';
import { productVersion } from '@pilotlight/service';
import type { Context } from '../context.ts';
import { firmwareRevision } from '../firmware-revision.ts';
import { lazy } from '../lazy.ts';

const IPMI_VERSION_2_0 = 0x02;

const SelfTest = { Passed: 0x55, Inaccessible: 0x57, DeviceSpecific: 0x01 } as const;
const SEL_INACCESSIBLE = 0x80;
const FRU_INACCESSIBLE = 0x20;

/** The details of SelfTest.DeviceSpecific. */
const BMC_QUIESCED = 0x01;
const SETTINGS_INACCESSIBLE = 0x02;

const bcd = convert(
  u8,
  (byte) => Number(byte.toString(16)),
  (value) => Number.parseInt(String(value), 16),
);

export function deviceCommands({ bus, mapper, config, warmResets }: Context): Command[] {
  const bmc = mapper.client(Bmc, BMC_PATH);
  const bmcState = lazy(() => mapper.follow(Bmc, BMC_PATH));
  const functional = lazy(() => mapper.follow(Association, RUNNING_BMC_VERSION_PATH));
  const ownVersion = lazy(async () => productVersion());

  // A version's object never changes its text, and clients poll Get Device ID.
  let running: { path: string; version: string } | undefined;

  async function runningVersion(): Promise<string> {
    const association = await functional();
    await association.settled();

    const path = association.values?.endpoints[0];
    if (path && path !== running?.path) {
      const version = await unlessAbsent(mapper.client(SoftwareVersion, path).get('Version'));
      if (version !== undefined) running = { path, version };
    }
    return running?.version ?? ownVersion();
  }

  const guid = (name: string, code: number): Command =>
    command({
      name,
      netFn: NetFn.App,
      code,
      privilege: Privilege.User,
      response: bytes(16),
      handle: async () => guidBytes(await mapper.client(Uuid, SYSTEM_GUID_PATH).get('UUID')),
    });

  return [
    command({
      name: 'Get Device ID',
      netFn: NetFn.App,
      code: 0x01,
      privilege: Privilege.User,
      response: struct({
        deviceId: u8,
        deviceRevision: bits(4),
        _noDeviceSdrs: reserved(4),
        major: bits(7),
        busy: bit,
        minor: bcd,
        _version: reserved(8, IPMI_VERSION_2_0),
        _support: reserved(8, DEVICE_SUPPORT),
        manufacturerId: u24le,
        productId: u16le,
        patch: u8,
        _auxiliary: reserved(24),
      }),
      async handle() {
        const followed = await bmcState();
        await followed.settled();

        const state = followed.values?.CurrentBMCState;
        const busy = state === 'NotReady' || state === 'UpdateInProgress';
        const { deviceId, deviceRevision, manufacturerId, productId } = config;
        const { major, minor, patch } = firmwareRevision(await runningVersion());
        return { deviceId, deviceRevision, major, busy, minor, manufacturerId, productId, patch };
      },
    }),

    command({
      name: 'Cold Reset',
      netFn: NetFn.App,
      code: 0x02,
      privilege: Privilege.Admin,
      handle: () => bmc.set('RequestedBMCTransition', 'Reboot'),
    }),

    command({
      name: 'Warm Reset',
      netFn: NetFn.App,
      code: 0x03,
      privilege: Privilege.Admin,
      handle: () => warmResets.emit(),
    }),

    command({
      name: 'Get Self Test Results',
      netFn: NetFn.App,
      code: 0x04,
      privilege: Privilege.User,
      response: struct({ result: u8, details: u8 }),
      async handle() {
        const [hasLog, hasInventory, state] = await Promise.all([
          mapper.has(LOGGING_PATH, [LoggingCreate]),
          mapper.has(INVENTORY_PATH, [InventoryManager]),
          unlessAbsent(bmc.get('CurrentBMCState')),
        ]);

        const missing = (hasLog ? 0 : SEL_INACCESSIBLE) | (hasInventory ? 0 : FRU_INACCESSIBLE);
        if (missing) return { result: SelfTest.Inaccessible, details: missing };

        const details =
          (state === 'Quiesced' ? BMC_QUIESCED : 0) |
          (bus.names.ownerOf(SETTINGS_SERVICE) ? 0 : SETTINGS_INACCESSIBLE);
        return { result: details ? SelfTest.DeviceSpecific : SelfTest.Passed, details };
      },
    }),

    guid('Get Device GUID', 0x08),
    guid('Get System GUID', 0x37),
  ];
}
