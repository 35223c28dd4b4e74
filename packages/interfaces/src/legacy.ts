// The API of 2016: where it is, and its inventory, sensors, event records and settings.

import { type Bus, defineInterface, optional, t, writable } from '@pilotlight/bus';

export const LEGACY_SERVICE = 'org.openbmc.LegacyApi';

export const LEGACY_PATH = '/org/openbmc';
export const OLD_INVENTORY_PATH = `${LEGACY_PATH}/inventory`;
export const OLD_SENSORS_PATH = `${LEGACY_PATH}/sensors`;
export const OLD_EVENTS_PATH = `${LEGACY_PATH}/records/events`;
export const OLD_SETTINGS_PATH = `${LEGACY_PATH}/settings/host0`;

export const LEGACY_VIEW_PATH = '/org/pilotlight/legacy';

export const LegacyView = defineInterface('org.pilotlight.LegacyView', {
  /** Returns once the old objects show all that had happened before the call. */
  methods: { CatchUp: {} },
});

/** A view that hangs must not hold up a query for long. */
const CATCH_UP_MS = 4000;

/**
 * An old object comes and goes a moment after the one that it shows, and the mapper learns of it
 * later still. After this, the mapper's answers about the old objects are current. Never fails.
 */
export async function legacyCaughtUp(bus: Bus): Promise<void> {
  if (!bus.names.ownerOf(LEGACY_SERVICE)) return;

  const view = bus.client(LegacyView, LEGACY_SERVICE, LEGACY_VIEW_PATH);
  await view.call('CatchUp', {}, { timeoutMs: CATCH_UP_MS }).catch(() => undefined);
}

const detail = optional(writable(t.string));

export const OldInventoryItem = defineInterface('org.openbmc.InventoryItem', {
  properties: {
    is_fru: writable(t.boolean),
    fru_type: t.string,
    present: writable(t.string), // True or False
    fault: writable(t.string),
    version: writable(t.string),
    name: detail,
    manufacturer: detail,
    model_number: detail,
    part_number: detail,
    serial_number: detail,
    asset_tag: detail,
  },
  methods: {
    setPresent: { in: { present: t.string } },
    setFault: { in: { fault: t.string } },
    update: { in: { values: t.dict(t.string, t.variant) } },
  },
});

export const OldSensors = defineInterface('org.openbmc.Sensors', {
  methods: {
    register: { in: { className: t.string, path: t.string } },
    delete: { in: { path: t.string } },
  },
});

export const OldSensorValue = defineInterface('org.openbmc.SensorValue', {
  properties: { value: t.double, units: t.string, error: t.boolean },
  methods: { setValue: { in: { value: t.variant } }, getValue: { out: t.variant } },
});

export const OldSensorThresholds = defineInterface('org.openbmc.SensorThresholds', {
  properties: {
    thresholds_enabled: t.boolean,
    emergency_enabled: t.boolean,
    warning_upper: writable(t.double),
    warning_lower: writable(t.double),
    critical_upper: writable(t.double),
    critical_lower: writable(t.double),
    threshold_state: t.string,
    worst_threshold_state: t.string,
  },
  methods: { resetThresholdState: {} },
  signals: { Emergency: {} },
});

export const OldHwmonSensor = defineInterface('org.openbmc.HwmonSensor', {
  properties: {
    scale: writable(t.double),
    offset: writable(t.double),
    filename: writable(t.string),
  },
  methods: {
    setByPoll: { in: { raw: t.variant }, out: t.struct({ mustWrite: t.boolean, raw: t.variant }) },
  },
});

export const OldRecordLog = defineInterface('org.openbmc.recordlog', {
  methods: {
    acceptHostMessage: {
      in: { message: t.string, severity: t.string, association: t.string, debugData: t.bytes },
      out: t.uint16,
    },
    clear: { out: t.uint16 },
  },
});

export const OldRecord = defineInterface('org.openbmc.record', {
  properties: {
    message: t.string,
    severity: t.string,
    reported_by: t.string,
    time: t.string,
    debug_data: t.bytes,
    association: t.string,
  },
});

export const OldDelete = defineInterface('org.openbmc.Object.Delete', { methods: { delete: {} } });

export const OldHostSettings = defineInterface('org.openbmc.settings.Host', {
  properties: {
    boot_flags: writable(t.string),
    boot_policy: writable(t.string),
    power_policy: optional(writable(t.string)),
    power_cap: optional(writable(t.int32)), // watts; 0 for none
  },
});
