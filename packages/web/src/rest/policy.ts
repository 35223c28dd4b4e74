// What REST can reach, and the role that each part needs. The roles match Redfish's and IPMI's:
// an operator runs the host, and an administrator also runs the BMC.

import { isWithin } from '@pilotlight/bus';
import {
  AUTO_REBOOT_PATH,
  BOOT_PATH,
  POWER_CAP_PATH,
  RESTORE_POLICY_PATH,
} from '@pilotlight/interfaces/control';
import { AssetTag, INVENTORY_PATH } from '@pilotlight/interfaces/inventory';
import { LED_GROUPS_PATH } from '@pilotlight/interfaces/led';
import { LOG_ENTRIES_PATH, LOGGING_PATH } from '@pilotlight/interfaces/logging';
import { SENSORS_PATH } from '@pilotlight/interfaces/sensor';
import { CHASSIS_PATH, HOST_PATH, NMI_PATH } from '@pilotlight/interfaces/state';
import { type Role, USERS_PATH } from '@pilotlight/interfaces/users';
import { WATCHDOG_PATH } from '@pilotlight/interfaces/watchdog';

const NAMESPACES = ['/xyz/openbmc_project', '/org/openbmc', '/org/open_power'];

/** The standard ones would be a way round the rules below; our own are for services only. */
const HIDDEN_INTERFACE = /^org\.(freedesktop|pilotlight)\./;

const SECRET_PROPERTY = /^(.*password|.*secret|privatekey)$/i;

/** Below a path, the members that match `interface.member`. */
type Rule = [root: string, members: RegExp];

const ANY = /./;

const OPERATOR_CHANGES: Rule[] = [
  [HOST_PATH, /\.RequestedHostTransition$/],
  [CHASSIS_PATH, /\.RequestedPowerTransition$/],
  [NMI_PATH, ANY],
  [BOOT_PATH, ANY],
  [AUTO_REBOOT_PATH, ANY],
  [RESTORE_POLICY_PATH, ANY],
  [POWER_CAP_PATH, ANY],
  [WATCHDOG_PATH, ANY],
  [LED_GROUPS_PATH, ANY],
  [SENSORS_PATH, /\.Sensor\.Threshold\./],
  [LOG_ENTRIES_PATH, ANY],
  [LOGGING_PATH, /\.(Create|DeleteAll)$/],
  [INVENTORY_PATH, new RegExp(`^${AssetTag.name}\\.`)],

  ['/org/openbmc', /^org\.openbmc\.(control\.(Chassis|Host)|HostServices|Watchdog)\./],
  ['/org/openbmc', /^org\.openbmc\.control\.Power\.setPowerState$/],
  ['/org/openbmc/inventory', /^org\.openbmc\.InventoryItem\.asset_tag$/],
  ['/org/openbmc/records', ANY],
  ['/org/openbmc/sensors', /^org\.openbmc\.SensorThresholds\./],
  ['/org/openbmc/settings/host0', /\.(boot_flags|boot_policy|power_cap|power_policy)$/],
];

/** The 2016 API reads through methods as well as properties. */
const READING_METHOD = /^org\.openbmc\.(?!objectmapper\.)[\w.]+\.(get|Get|is)[A-Z]\w*$/;

export const isReachable = (path: string): boolean =>
  NAMESPACES.some((root) => isWithin(path, root));

/** Reachable, or on the way there, as `/xyz` is. */
export const isListable = (path: string): boolean =>
  isReachable(path) || NAMESPACES.some((root) => isWithin(root, path));

export const isVisibleInterface = (name: string): boolean => !HIDDEN_INTERFACE.test(name);

const isSecret = (name: string): boolean => SECRET_PROPERTY.test(name);

export function withoutSecrets<T>(properties: Record<string, T>): Record<string, T> {
  if (!Object.keys(properties).some(isSecret)) return properties;
  return Object.fromEntries(Object.entries(properties).filter(([name]) => !isSecret(name)));
}

export const roleToRead = (path: string): Role =>
  isWithin(path, USERS_PATH) ? 'Administrator' : 'ReadOnly';

/** Whatever is not listed, such as an interface that a board adds, is for administrators. */
export function roleToChange(path: string, interfaceName: string, member: string): Role {
  const name = `${interfaceName}.${member}`;
  const isListed = OPERATOR_CHANGES.some(([root, rule]) => isWithin(path, root) && rule.test(name));
  return isListed ? 'Operator' : 'Administrator';
}

export function roleToCall(path: string, interfaceName: string, method: string): Role {
  const onlyReads = READING_METHOD.test(`${interfaceName}.${method}`);
  return onlyReads ? roleToRead(path) : roleToChange(path, interfaceName, method);
}
