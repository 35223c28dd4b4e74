// Which signals mean which events.

import { decodeProperties, leafOf, type MirrorChange, ObjectManager } from '@pilotlight/bus';
import { LOG_ENTRIES_PATH, LogEntry } from '@pilotlight/interfaces/logging';
import { EthernetInterface } from '@pilotlight/interfaces/network';
import { SensorValue } from '@pilotlight/interfaces/sensor';
import { SoftwareVersion } from '@pilotlight/interfaces/software';
import { BMC_PATH, CHASSIS_PATH, Chassis } from '@pilotlight/interfaces/state';
import { UserAttributes } from '@pilotlight/interfaces/users';
import type { Redfish } from '../context.ts';
import type { ViewName } from '../machine.ts';
import { message } from '../protocol/messages.ts';
import { keysOf } from '../protocol/resource.ts';
import * as uri from '../uris.ts';
import { messageOfEntry, originOfEntry, severityOf } from '../views/log-entries.ts';
import { readSensor, sensorUri } from '../views/sensors.ts';
import type { EventRecord } from './record.ts';

type Translation = (change: MirrorChange) => EventRecord[] | Promise<EventRecord[]>;

const KEYS = {
  added: 'ResourceCreated',
  changed: 'ResourceChanged',
  removed: 'ResourceRemoved',
} as const;

const changed = (...origins: string[]): EventRecord[] =>
  origins.map((origin) => ({ message: message('ResourceChanged'), origin }));

/** A member of a collection comes and goes with one of its interfaces. */
function member(change: MirrorChange, main: object, origin: string): EventRecord {
  return { message: message(KEYS[change.interface === main ? change.kind : 'changed']), origin };
}

function translations({ machine, parts }: Redfish): Record<ViewName, Translation> {
  return {
    async state({ path, kind, properties }) {
      if (path === BMC_PATH) return changed(uri.MANAGER);
      if (path !== CHASSIS_PATH) return changed(uri.SYSTEM);

      const records = changed(uri.SYSTEM, uri.CHASSIS);
      const power = (await machine.view('state')).get(path, Chassis)?.CurrentPowerState;
      if (kind !== 'changed' || !properties.includes('CurrentPowerState')) return records;
      if (power !== 'On' && power !== 'Off') return records;
      return [
        ...records,
        { message: message(`ResourcePowered${power}`, uri.SYSTEM), origin: uri.SYSTEM },
      ];
    },

    async sensors(change) {
      const { path, kind, properties } = change;
      const origin = sensorUri(path);
      const isReading = kind === 'changed' && properties.join() === 'Value';
      if (!isReading) return [member(change, SensorValue, origin), ...changed(uri.CHASSIS)];

      const reading = readSensor(await machine.view('sensors'), path)?.reading ?? null;
      return [{ message: message('ReadingChanged', String(reading)), origin }];
    },

    async network(change) {
      const links = (await machine.view('network')).paths(EthernetInterface);
      return [
        ...(change.interface === EthernetInterface
          ? [member(change, EthernetInterface, `${uri.BMC_NICS}/${leafOf(change.path)}`)]
          : changed(...links.map((path) => `${uri.BMC_NICS}/${leafOf(path)}`))),
        ...changed(uri.NETWORK_PROTOCOL),
      ];
    },

    async software(change) {
      const versions = (await machine.view('software')).paths(SoftwareVersion);
      const origin = (path: string): string => `${uri.FIRMWARE}/${leafOf(path)}`;
      if (change.interface === SoftwareVersion || versions.includes(change.path)) {
        return [member(change, SoftwareVersion, origin(change.path)), ...changed(uri.MANAGER)];
      }
      return changed(uri.UPDATE_SERVICE, uri.SYSTEM, ...versions.map(origin));
    },

    inventory: async ({ path }) =>
      changed((await parts()).uriOf(path), uri.ASSEMBLY, uri.SYSTEM, uri.CHASSIS),
    control: () => changed(uri.SYSTEM, `${uri.CHASSIS}/Power`),
    leds: () => changed(uri.SYSTEM, uri.CHASSIS),
    media: () => changed(uri.cdDriveOf(uri.SYSTEM), uri.cdDriveOf(uri.MANAGER)),
    log: (change) => [member(change, LogEntry, `${uri.LOG_ENTRIES}/${leafOf(change.path)}`)],
    users: (change) => [member(change, UserAttributes, `${uri.ACCOUNTS}/${leafOf(change.path)}`)],
  };
}

/** A view's entries come again when the logging service restarts, but they are announced once. */
export function watchAlerts(
  { bus, parts }: Redfish,
  publish: (record: EventRecord) => void,
): Promise<unknown> {
  const filter = { arg0Namespace: LOG_ENTRIES_PATH };

  return bus.on(ObjectManager, 'InterfacesAdded', filter, async ({ path, interfaces }, from) => {
    const values = interfaces[LogEntry.name];
    if (!values || !bus.names.isService(from.sender)) return;

    const {
      Message = '',
      Severity = 'Error',
      AdditionalData = {},
    } = decodeProperties(LogEntry, values);
    const entry = { Message, Severity, AdditionalData };
    publish({
      message: messageOfEntry(entry),
      severity: severityOf(entry),
      origin: originOfEntry(entry, await parts()),
      logEntry: `${uri.LOG_ENTRIES}/${leafOf(path)}`,
    });
  });
}

/** Resolves once no change can be missed. It goes on until the service stops. */
export async function watchViews(
  redfish: Redfish,
  publish: (record: EventRecord) => void,
): Promise<void> {
  const table = translations(redfish);

  await Promise.all(
    keysOf(table).map(async (name) => {
      const view = await redfish.machine.view(name);
      view.onChange(async (change) => (await table[name](change)).forEach(publish));
    }),
  );
}
