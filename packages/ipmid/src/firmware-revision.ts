export interface FirmwareRevision {
  readonly major: number;
  readonly minor: number;
  readonly patch: number;
}

/**
 * The first dotted number in a version such as `v2.14.0-dev-35-g1f3c`, as far as Get Device ID can
 * carry it: 7 bits, two decimal digits and a byte. 0.00 says that it cannot.
 */
export function firmwareRevision(version: string): FirmwareRevision {
  const found = /(\d+)\.(\d+)(?:\.(\d+))?/.exec(version) ?? /^v?(\d+)$/i.exec(version) ?? [];
  const [major = 0, minor = 0, patch = 0] = found.slice(1).map((digits) => Number(digits ?? 0));

  if (major > 0x7f || minor > 99) return { major: 0, minor: 0, patch: 0 };
  return { major, minor, patch: patch > 0xff ? 0 : patch };
}
