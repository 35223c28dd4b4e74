// What sysfs says of block devices.

import { existsSync, readdirSync, realpathSync } from 'node:fs';
import type { Device, DeviceType } from '../loader/machine.ts';
import { kernelValue, parsePairs } from './tools.ts';

export const SECTOR_BYTES = 512;
const BLOCK_CLASS = '/sys/class/block';
const SCSI_TYPE_CDROM = '5';
/** Logical volumes. LVM's own layers have a suffix, and our snapshots no UUID. */
const LOGICAL_VOLUME_UUID = /^LVM-[^-]{64}$/;

export interface BlockNode extends Device {
  kernelName: string;
  path: string;
  sizeBytes: number;
  /** Its serial number, or its name in a GPT. */
  tag: string | undefined;
}

/** The device mapper joins group and volume with a hyphen, and doubles the hyphens in each. */
function volumeAliases(mapperName: string): string[] {
  const [group, volume = ''] = (mapperName.match(/(?:[^-]|--)+/g) ?? []).map((part) =>
    part.replaceAll('--', '-'),
  );
  return [`${group}/${volume}`, `${group}-${volume}`, volume];
}

function typeOf(folder: string): DeviceType {
  if (kernelValue(`${folder}/device/type`) === SCSI_TYPE_CDROM) return 'optical';
  return /\/usb\d+\//.test(realpathSync(folder)) ? 'usb' : 'disk';
}

function describe(folder: string, kernelName: string): BlockNode | undefined {
  const sizeBytes = Number(kernelValue(`${folder}/size`) ?? 0) * SECTOR_BYTES;
  if (sizeBytes === 0 || /^(loop|z?ram|fd)\d/.test(kernelName)) return undefined;
  const hasPartitions = readdirSync(folder).some((name) =>
    existsSync(`${folder}/${name}/partition`),
  );
  if (hasPartitions) return undefined;

  const { PARTNAME, DEVNAME = kernelName } = parsePairs(
    kernelValue(`${folder}/uevent`)?.split('\n') ?? [],
  );
  const tag = PARTNAME ?? kernelValue(`${folder}/serial`);
  const node = {
    name: kernelName,
    kernelName,
    type: typeOf(folder),
    path: `/dev/${DEVNAME}`,
    sizeBytes,
    tag,
  };

  const mapperName = kernelValue(`${folder}/dm/name`);
  if (mapperName === undefined) return node;
  if (!LOGICAL_VOLUME_UUID.test(kernelValue(`${folder}/dm/uuid`) ?? '')) return undefined;
  return { ...node, name: mapperName, aliases: volumeAliases(mapperName) };
}

/** Partitions, logical volumes, and disks that have no partitions. */
export function blockNodes(): BlockNode[] {
  return readdirSync(BLOCK_CLASS).flatMap((kernelName) => {
    try {
      return describe(`${BLOCK_CLASS}/${kernelName}`, kernelName) ?? [];
    } catch {
      // It went away while it was being looked at.
      return [];
    }
  });
}
