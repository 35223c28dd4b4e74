// Boot option parameter 5 (table 28-14), and how it maps to OpenBMC's boot settings.

import { bit, bits, bytes, decode, encode, reserved, struct } from './codec.ts';

/** The boot override, under the names that it has on D-Bus. */
export interface BootOverride {
  readonly Enabled: boolean;
  readonly OneTime: boolean;
  readonly BootSource: 'Default' | 'Network' | 'Disk' | 'ExternalMedia' | 'RemovableMedia' | 'HTTP';
  readonly BootMode: 'Regular' | 'Safe' | 'Setup';
  readonly BootType: 'Legacy' | 'EFI';
  readonly CMOSClear: boolean;
  /** Bytes 2 to 5, less what the other members say: console redirection, rare devices and so on. */
  readonly OtherFlags: number;
}

type Target = Pick<BootOverride, 'BootSource' | 'BootMode'>;

const DEFAULT_TARGET: Target = { BootSource: 'Default', BootMode: 'Regular' };

const SOURCE_DEVICES = { Network: 1, Disk: 2, ExternalMedia: 5, RemovableMedia: 15 } as const;
const MODE_DEVICES = { Safe: 3, Setup: 6 } as const;

const TARGETS = new Map<number, Target>([
  ...Object.entries(SOURCE_DEVICES).map(([BootSource, device]) => target(device, { BootSource })),
  ...Object.entries(MODE_DEVICES).map(([BootMode, device]) => target(device, { BootMode })),
]);

function target(device: number, choice: object): [number, Target] {
  return [device, { ...DEFAULT_TARGET, ...choice }];
}

const BootFlags = struct({
  _: reserved(5),
  efi: bit,
  persistent: bit,
  valid: bit,
  lockAndBlank: bits(2),
  device: bits(4),
  lockKeyboard: bit,
  clearCmos: bit,
  firmwareOptions: bytes(3),
});

const OtherFlags = struct({ _: reserved(8), other: bits(32) });

/** Throws an IpmiError unless there are exactly five bytes. */
export function decodeBootFlags(data: Uint8Array): BootOverride {
  const flags = decode(BootFlags, data);
  const known = TARGETS.get(flags.device);
  const remainder = { ...flags, clearCmos: false, device: known ? 0 : flags.device };

  return {
    Enabled: flags.valid,
    // Flags that are not valid apply to no boot, so they make no later override a one-time one.
    OneTime: flags.valid && !flags.persistent,
    ...(known ?? DEFAULT_TARGET),
    BootType: flags.efi ? 'EFI' : 'Legacy',
    CMOSClear: flags.clearCmos,
    OtherFlags: decode(OtherFlags, encode(BootFlags, remainder)).other,
  };
}

export function encodeBootFlags(override: BootOverride): Uint8Array {
  const other = decode(BootFlags, encode(OtherFlags, { other: override.OtherFlags }));
  return encode(BootFlags, {
    ...other,
    valid: override.Enabled,
    persistent: override.Enabled && !override.OneTime,
    efi: override.BootType === 'EFI',
    clearCmos: override.CMOSClear,
    device: deviceOf(override) ?? other.device,
  });
}

/** IPMI has one selector for both settings. A mode wins, as it stops an ordinary boot. */
function deviceOf({ BootSource, BootMode }: Target): number | undefined {
  if (BootMode !== 'Regular') return MODE_DEVICES[BootMode];
  if (BootSource === 'Default') return undefined;
  return SOURCE_DEVICES[BootSource === 'HTTP' ? 'Network' : BootSource];
}
