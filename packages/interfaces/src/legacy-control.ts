// The API of 2016: what runs the machine. A result of type `x` or `i` is 0; a failure is an error.

import { defineInterface, optional, t, writable } from '@pilotlight/bus';
import { LEGACY_PATH } from './legacy.ts';

export const OLD_BMC_PATH = `${LEGACY_PATH}/control/bmc0`;
export const OLD_CHASSIS_PATH = `${LEGACY_PATH}/control/chassis0`;
export const OLD_HOST_PATH = `${LEGACY_PATH}/control/host0`;
export const OLD_POWER_PATH = `${LEGACY_PATH}/control/power0`;
export const OLD_LEDS_PATH = `${LEGACY_PATH}/control/led`;
export const OLD_FLASH_PATH = `${LEGACY_PATH}/control/flash`;
export const OLD_BMC_FLASH_PATH = `${OLD_FLASH_PATH}/bmc`;
export const OLD_HOST_FLASH_PATH = `${OLD_FLASH_PATH}/bios`;
export const OLD_BUTTONS_PATH = `${LEGACY_PATH}/buttons`;
export const OLD_DOWNLOAD_PATH = `${LEGACY_PATH}/managers/Download`;
export const OLD_HOST_SERVICES_PATH = `${LEGACY_PATH}/HostServices`;
export const OLD_NETWORK_PATH = `${LEGACY_PATH}/NetworkManager/Interface`;
export const OLD_WATCHDOG_PATH = `${LEGACY_PATH}/watchdog/host0`;

export const OldBmc = defineInterface('org.openbmc.control.Bmc', { methods: { warmReset: {} } });

export const OldChassis = defineInterface('org.openbmc.control.Chassis', {
  properties: { uuid: optional(t.string) },
  methods: {
    setIdentity: {},
    clearIdentity: {},
    powerOn: {},
    powerOff: {},
    softPowerOff: {},
    reboot: {},
    softReboot: {},
    // Not in the specification, but what the daemon had, and so what scripts call.
    setIdentify: {},
    clearIdentify: {},
    getPowerState: { out: t.int32 },
  },
});

export const OldHost = defineInterface('org.openbmc.control.Host', {
  properties: { debug_mode: t.int32, flash_side: t.string },
  methods: { boot: {}, shutdown: {}, reboot: {} },
  signals: { Booted: {} },
});

export const OldPower = defineInterface('org.openbmc.control.Power', {
  properties: { pgood: t.int32, state: t.int32, pgood_timeout: optional(t.int32) }, // seconds
  methods: { setPowerState: { in: { state: t.int32 } }, getPowerState: { out: t.int32 } },
  signals: { PowerGood: {}, PowerLost: {} },
});

export const OldHostServices = defineInterface('org.openbmc.HostServices', {
  methods: { SoftPowerOff: { out: t.int64 } },
});

export const OldButton = defineInterface('org.openbmc.Button', {
  properties: { state: t.boolean },
  methods: { isOn: { out: t.boolean }, simPress: {}, simLongPress: {} },
  signals: { Released: {}, Pressed: {}, PressedLong: {} },
});

export const OldLed = defineInterface('org.openbmc.Led', {
  properties: { color: t.int32, function: t.string, state: t.string },
  // The specification has `SetOff`, and the daemon had `setOff`.
  methods: { setOn: {}, SetOff: {}, setOff: {}, setBlinkSlow: {}, setBlinkFast: {} },
});

export const OldWatchdog = defineInterface('org.openbmc.Watchdog', {
  methods: { start: {}, poke: {}, stop: {}, set: { in: { intervalMs: t.int32 } } },
  signals: { WatchdogError: {} },
});

const device = { device: t.string };

export const OldNetworkManager = defineInterface('org.openbmc.NetworkManager', {
  methods: {
    GetAddressType: { in: device, out: t.string },
    GetHwAddress: { in: device, out: t.string },
    GetAddress4: {
      in: device,
      out: { family: t.int32, prefixLength: t.byte, address: t.string, gateway: t.string },
    },
    SetAddress4: {
      in: { ...device, address: t.string, netmask: t.string, gateway: t.string },
      out: t.int64,
    },
    EnableDHCP: { in: device, out: t.int64 },
    SetHwAddress: { in: { ...device, address: t.string }, out: t.int32 },
  },
});

const localFile = { filename: t.string };
const remoteFile = { server: t.string, filename: t.string };

export const OldDownload = defineInterface('org.openbmc.managers.Download', {
  signals: { DownloadComplete: { path: t.string, filename: t.string }, DownloadError: localFile },
});

export const OldBmcFlash = defineInterface('org.openbmc.control.BmcFlash', {
  properties: {
    status: t.string,
    filename: t.string,
    preserve_network_settings: writable(t.boolean),
    restore_application_defaults: writable(t.boolean),
    update_kernel_and_apps: writable(t.boolean),
    clear_persistent_files: writable(t.boolean),
    auto_apply: writable(t.boolean),
  },
  methods: {
    updateViaTftp: { in: remoteFile },
    update: { in: localFile },
    PrepareForUpdate: {},
    Abort: {},
    Apply: {},
    GetUpdateProgress: { out: t.string },
  },
  signals: { TftpDownload: remoteFile },
});

export const OldFlash = defineInterface('org.openbmc.Flash', {
  properties: {
    filename: t.string,
    flasher_path: t.string,
    flasher_name: t.string,
    flasher_instance: t.string,
    status: t.string,
  },
  methods: {
    update: { in: localFile },
    error: { in: { message: t.string } },
    done: {},
    init: {},
    updateViaTftp: { in: remoteFile },
  },
  signals: { Updated: {}, Download: remoteFile },
});

export const OldSharedResource = defineInterface('org.openbmc.SharedResource', {
  properties: { lock: t.boolean, name: t.string },
  methods: {
    lock: { in: { name: t.string } },
    unlock: {},
    isLocked: { out: { lock: t.boolean, name: t.string } },
  },
});
