import type { BootOverrideValues } from '@pilotlight/interfaces/control';
import type { QemuOptions } from './options.ts';

/** `media` is the drive of the BMC's virtual media, and `cdrom` the built-in one. */
export type BootDevice = 'kernel' | 'disk' | 'cdrom' | 'media' | 'network';

/** Virtual media are left out, so that they boot only when the override says so. */
const USUAL_ORDER: readonly BootDevice[] = ['kernel', 'disk', 'cdrom', 'network'];

const DEVICES_FOR: Record<BootOverrideValues['BootSource'], readonly BootDevice[]> = {
  Default: [],
  Disk: ['disk'],
  Network: ['network'],
  HTTP: ['network'],
  ExternalMedia: ['media', 'cdrom'],
  RemovableMedia: ['media'],
};

export interface BootPlan {
  /** What the firmware may boot from, first to last. */
  order: readonly BootDevice[];
  entersSetup: boolean;
  /** The override names a device that the guest lacks. */
  isDeviceMissing: boolean;
}

/** Decides one boot. `override` is the one in force, if any is. */
export function planBoot(
  options: Pick<QemuOptions, 'kernel' | 'disks' | 'cdrom' | 'netdevs'>,
  override: Pick<BootOverrideValues, 'BootSource' | 'BootMode'> | undefined,
  hasMedium: boolean,
): BootPlan {
  const isThere: Record<BootDevice, boolean> = {
    kernel: options.kernel !== undefined,
    disk: options.disks.length > 0,
    cdrom: options.cdrom !== undefined,
    media: hasMedium,
    network: options.netdevs.length > 0,
  };

  const entersSetup = override?.BootMode === 'Setup';
  const source = override?.BootMode === 'Safe' ? 'Disk' : (override?.BootSource ?? 'Default');
  const wanted = DEVICES_FOR[source].filter((device) => isThere[device]);

  // QEMU starts a kernel before all else, so a boot from anything else has to go without it.
  if (entersSetup || wanted.length > 0) isThere.kernel = false;
  const order = new Set([...wanted, ...USUAL_ORDER.filter((device) => isThere[device])]);
  return {
    order: [...order],
    entersSetup,
    isDeviceMissing: source !== 'Default' && wanted.length === 0,
  };
}
