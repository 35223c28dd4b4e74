// What sysfs says about an hwmon chip. Nothing here reaches the chip itself, so none of it blocks.

import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { BOARD_HWMON_FOLDER } from '@pilotlight/hwmon/conf';
import { type Channel, parseChannel } from '@pilotlight/hwmon/kinds';
import type { Surroundings } from './surroundings.ts';

const UPSTREAM_CONF_FOLDER = '/etc/default/obmc/hwmon';

export interface Chip {
  readonly folder: string;
  readonly files: ReadonlySet<string>;
}

export interface Identity {
  /** The driver's name for it, such as `tmp75`. */
  name: string;
  /** Its place in the kernel's tree, such as `/devices/platform/ahb/1e78a000.i2c/3-0068`. */
  devicePath: string | undefined;
  /** Its place in the device tree. */
  nodePath: string | undefined;
}

/** Anything in sysfs may vanish at any moment. */
function unlessGone<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

export const entriesOf = (folder: string): string[] => unlessGone(() => readdirSync(folder)) ?? [];

export function identify(folder: string): Identity {
  const target = (link: string, top: string): string | undefined =>
    unlessGone(() => realpathSync.native(join(folder, link)))
      ?.split(top)
      .at(-1);
  const tree = '/sys/firmware/devicetree/base';

  return {
    name: unlessGone(() => readFileSync(join(folder, 'name'), 'utf8').trim()) ?? basename(folder),
    devicePath: target('device', '/sys/')?.replace(/^\/?/, '/'),
    nodePath: target('of_node', tree) ?? target('device/of_node', tree),
  };
}

/** The most particular name wins, and of equals the board's. */
export function findConf({ board, paths }: Surroundings, identity: Identity): string | undefined {
  const { name, devicePath, nodePath } = identity;
  const leaf = devicePath && basename(devicePath);
  const folders = [board.path(BOARD_HWMON_FOLDER), paths.onMachine(UPSTREAM_CONF_FOLDER)];

  return [nodePath, devicePath, leaf && `i2c,${leaf}`, leaf, basename(name)]
    .flatMap((stem) => (stem ? [`${stem.replaceAll(':', '--')}.conf`] : []))
    .flatMap((file) => folders.map((folder) => join(folder, file)))
    .find((file) => existsSync(file));
}

/** The channels that have something to read, in numerical order. */
export function channelsOf({ files }: Chip): Channel[] {
  const ids = [...files].flatMap((file) => /^([a-z]+\d+)_(?:input|average)$/.exec(file)?.[1] ?? []);
  return [...new Set(ids)]
    .flatMap((id) => parseChannel(id) ?? [])
    .filter(({ number }) => /^\d+$/.test(number))
    .sort((one, other) => Number(one.number) - Number(other.number));
}

export function inputOf({ folder, files }: Chip, { id }: Channel, wantsAverage = false): string {
  const isAverage = files.has(`${id}_average`) && (wantsAverage || !files.has(`${id}_input`));
  return join(folder, `${id}_${isAverage ? 'average' : 'input'}`);
}
