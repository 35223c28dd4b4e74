import { type FlagValues, flag } from '@pilotlight/service';

export const ACCELERATORS = ['auto', 'kvm', 'tcg'] as const;
export const MAX_CPUS = 255;

/** In the name of a disk: the number of the BMC within its rack. */
export const SLOT_MARK = '{slot}';

/** Each takes the place of its key in the `qemu` section of board.yaml. */
export const QEMU_FLAGS = {
  disk: flag.list('QEMU: a disk image; may be repeated'),
  cdrom: flag.string('QEMU: an ISO image for a built-in CD drive'),
  memory: flag.string('QEMU: memory, in MiB or as in 4G (default: 1G)'),
  cpus: flag.integer('QEMU: processor cores (default: 1)', { min: 1, max: MAX_CPUS }),
  kernel: flag.string('QEMU: a kernel to boot unless the boot override names a device'),
  initrd: flag.string("QEMU: the kernel's initramfs"),
  append: flag.string("QEMU: the kernel's command line (default: console=ttyS0)"),
  'kernel-is-firmware': flag.boolean('QEMU: always boot the kernel, and leave the override to it'),
  uefi: flag.boolean('QEMU: always boot through UEFI firmware'),
  firmware: flag.string('QEMU: the UEFI firmware; implies --uefi (default: the installed OVMF)'),
  netdev: flag.list('QEMU: a network port, as for -netdev, or "none"; may be repeated'),
  accel: flag.choice('QEMU: KVM or software emulation (default: auto)', ACCELERATORS),
  qemu: flag.string('QEMU: the program (default: qemu-system-x86_64)'),
  'qemu-arg': flag.list('QEMU: one further argument, as in --qemu-arg=-snapshot; may be repeated'),
};

export type QemuFlags = FlagValues<typeof QEMU_FLAGS>;

/** The QEMU flags that were given, as arguments again. */
export function qemuArguments(flags: Partial<QemuFlags>): string[] {
  return (Object.keys(QEMU_FLAGS) as (keyof QemuFlags)[]).flatMap((name) => {
    const value = flags[name];
    if (typeof value === 'boolean') return value ? [`--${name}`] : [];
    return [value ?? []].flat().map((one) => `--${name}=${one}`);
  });
}
