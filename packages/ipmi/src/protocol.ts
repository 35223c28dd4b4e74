// Numbers that every IPMI message uses. Section numbers are those of IPMI 2.0, revision 1.1.

type ValueOf<T> = T[keyof T];

/** Section 5.1. A response has its request's number plus one. */
export const NetFn = {
  Chassis: 0x00,
  Bridge: 0x02,
  Sensor: 0x04,
  App: 0x06,
  Firmware: 0x08,
  Storage: 0x0a,
  Transport: 0x0c,
  Group: 0x2c,
  Oem: 0x2e,
} as const;
export type NetFn = ValueOf<typeof NetFn>;

/** Section 5.2. Each command defines its own codes from 0x80 to 0xbe. */
export const Completion = {
  Ok: 0x00,
  Busy: 0xc0,
  InvalidCommand: 0xc1,
  InvalidForLun: 0xc2,
  Timeout: 0xc3,
  OutOfSpace: 0xc4,
  ReservationCancelled: 0xc5,
  Truncated: 0xc6,
  InvalidLength: 0xc7,
  LengthExceeded: 0xc8,
  OutOfRange: 0xc9,
  CannotReturnBytes: 0xca,
  NotPresent: 0xcb,
  InvalidField: 0xcc,
  IllegalForSensor: 0xcd,
  NoResponse: 0xce,
  Duplicate: 0xcf,
  Initializing: 0xd2,
  DestinationUnavailable: 0xd3,
  InsufficientPrivilege: 0xd4,
  NotInPresentState: 0xd5,
  SubFunctionDisabled: 0xd6,
  Unspecified: 0xff,
} as const;

/** The codes that the "Get/Set ... Parameters" commands share. */
export const ParameterCompletion = {
  Unsupported: 0x80,
  SetInProgress: 0x81,
  ReadOnly: 0x82,
} as const;

/** Section 6.8. `None` is for what may be asked outside a session. */
export const Privilege = {
  None: 0,
  Callback: 1,
  User: 2,
  Operator: 3,
  Admin: 4,
  Oem: 5,
} as const;
export type Privilege = ValueOf<typeof Privilege>;

/** Section 6.3. In a request, `Current` stands for the channel it arrives on. */
export const Channel = {
  Lan: 0x01,
  /** Programs on the BMC itself. OpenBMC calls this channel INTRABMC. */
  Local: 0x08,
  Current: 0x0e,
  System: 0x0f,
} as const;

/** The BMC's own address on the IPMB. */
export const BMC_ADDRESS = 0x20;

export const hex = (byte: number): string => `0x${byte.toString(16).padStart(2, '0')}`;

/** The key under which a table of protocol numbers lists `value`. */
export function nameIn<Name extends string>(
  table: Readonly<Partial<Record<Name, number>>>,
  value: number,
): Name | undefined {
  return (Object.keys(table) as Name[]).find((name) => table[name] === value);
}

/** Section 20.8: on the wire, a GUID is the bytes of its text form from last to first. */
export const guidBytes = (uuid: string): Uint8Array =>
  Buffer.from(uuid.replaceAll('-', ''), 'hex').reverse();

/** Ends a command with a completion code. `details` are for the log only. */
export class IpmiError extends Error {
  override readonly name = 'IpmiError';

  constructor(
    readonly completion: number,
    readonly details: Readonly<Record<string, unknown>> = {},
    /** For the few responses that have data beside their error. */
    readonly data?: Uint8Array,
  ) {
    super(`completion code ${hex(completion)} (${nameIn(Completion, completion) ?? 'specific'})`);
  }
}
