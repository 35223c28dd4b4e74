import type { BootDevice, BootPlan } from './boot-plan.ts';
import type { Installation, Uefi } from './installation.ts';
import type { QemuOptions } from './options.ts';

/** The id of the CD drive that holds the BMC's virtual media. */
export const MEDIA_DRIVE = 'media';

/** QEMU 9.2 replaced a socket's `reconnect` with `reconnect-ms`. */
const RECONNECT_MS_SINCE = 902;

/** Each kind of device has this many boot indexes, after the kernel's 0. */
const INDEXES_PER_KIND = 10;

/** QEMU's own prefix, then "P". The slot and the port follow. */
const MAC_PREFIX = '52:54:00:50';

/** The longest wait for a key that QEMU can ask of the firmware. */
const SETUP_WAIT_MS = 65_535;

/** What stays the same from boot to boot. */
export interface Machine extends Installation {
  options: QemuOptions;
  serialSocket: string;
  ipmiSocket: string;
}

export interface Boot {
  plan: BootPlan;
  /** Without it the firmware is SeaBIOS. */
  uefi: Uefi | undefined;
  medium?: string | undefined;
  /** The BMC's name for the system, by which provisioning tools match the two. */
  guid?: string | undefined;
}

/** Within QEMU's lists of options, a comma is written twice. */
const escaped = (text: string): string => text.replaceAll(',', ',,');

function bootIndex({ order }: BootPlan, kind: BootDevice, index = 0): string {
  const rank = order.indexOf(kind);
  return rank < 0 ? '' : `,bootindex=${(rank + 1) * INDEXES_PER_KIND + index}`;
}

function chipset({ options, accelerators }: Machine): string[][] {
  return [
    ['-nodefaults', '-no-user-config', '-display', 'none'],
    // Without graphics SeaBIOS, iPXE and ISOLINUX use the serial port.
    ['-machine', 'q35,graphics=off'],
    ...accelerators.map((name) => ['-accel', name]),
    ['-cpu', 'max', '-smp', `${options.cpus},sockets=1,cores=${options.cpus}`],
    ['-m', `${options.memoryMiB}M`],
    // A sleeping guest would be neither on nor off.
    ['-global', 'ICH9-LPC.disable_s3=1'],
    ['-device', 'pvpanic'],
  ];
}

function links({ serialSocket, ipmiSocket, version }: Machine): string[][] {
  const reconnect = version >= RECONNECT_MS_SINCE ? 'reconnect-ms=200' : 'reconnect=1';
  return [
    ['-chardev', `socket,id=serial,path=${escaped(serialSocket)}`, '-serial', 'chardev:serial'],
    ['-chardev', `socket,id=ipmi,path=${escaped(ipmiSocket)},${reconnect}`],
    ['-device', 'ipmi-bmc-extern,id=bmc,chardev=ipmi', '-device', 'isa-ipmi-kcs,bmc=bmc'],
  ];
}

function firmware({ plan, uefi }: Boot): string[][] {
  const menu = plan.entersSetup ? `,menu=on,splash-time=${SETUP_WAIT_MS}` : '';
  const boot = ['-boot', `strict=on${menu}`];

  if (!uefi) return [boot];
  if (!uefi.variables) return [boot, ['-bios', uefi.code]];
  return [
    boot,
    ['-drive', `if=pflash,format=raw,readonly=on,file=${escaped(uefi.code)}`],
    ['-drive', `if=pflash,format=raw,file=${escaped(uefi.variables)}`],
  ];
}

function directKernel({ kernel }: QemuOptions, { order }: BootPlan): string[][] {
  if (!kernel || !order.includes('kernel')) return [];
  return [
    ['-kernel', kernel.image, '-append', kernel.append],
    kernel.initrd ? ['-initrd', kernel.initrd] : [],
  ];
}

function drives({ disks, cdrom }: QemuOptions, { plan, medium }: Boot): string[][] {
  const cdDrive = (id: BootDevice, port: number, image: string | undefined): string[][] => [
    [
      '-drive',
      `if=none,id=${id}-image,media=cdrom${image ? `,format=raw,file=${escaped(image)}` : ''}`,
    ],
    ['-device', `ide-cd,id=${id},bus=ide.${port},drive=${id}-image${bootIndex(plan, id)}`],
  ];

  return [
    // With no format named QEMU detects it, and keeps a guest from giving a raw disk another's header.
    ...disks.flatMap((file, index) => [
      ['-drive', `if=none,id=disk${index}-image,file=${escaped(file)}`],
      [
        '-device',
        `virtio-blk-pci,id=disk${index},drive=disk${index}-image,serial=disk${index}` +
          bootIndex(plan, 'disk', index),
      ],
    ]),
    ...cdDrive(MEDIA_DRIVE, 0, medium),
    ...(cdrom ? cdDrive('cdrom', 1, cdrom) : []),
  ];
}

function network({ netdevs, slot }: QemuOptions, plan: BootPlan): string[][] {
  const byte = (value: number): string => value.toString(16).padStart(2, '0');

  return netdevs.flatMap((netdev, index) => {
    // As with QEMU's -nic, `mac` is taken out and given to the card.
    const [setting = '', mac = `${MAC_PREFIX}:${byte(slot)}:${byte(index)}`] =
      /,mac=([^,]*)/.exec(netdev) ?? [];
    const card = `virtio-net-pci,id=nic${index},netdev=net${index},mac=${mac}`;
    return [
      ['-netdev', `${netdev.replace(setting, '')},id=net${index}`],
      ['-device', card + bootIndex(plan, 'network', index)],
    ];
  });
}

/** The arguments for one boot. QEMU starts stopped, speaks QMP on stdio, and ends at a reset. */
export function commandLine(machine: Machine, boot: Boot): string[] {
  const { options } = machine;
  return [
    ['-S', '-no-reboot', '-qmp', 'stdio'],
    ...chipset(machine),
    boot.guid ? ['-uuid', boot.guid] : [],
    ...links(machine),
    ...firmware(boot),
    ...directKernel(options, boot.plan),
    ...drives(options, boot),
    ...network(options, boot.plan),
    options.extraArguments,
  ].flat();
}
