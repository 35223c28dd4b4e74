// IPMI 2.0, sections 26.2 and 26.3: the parameters of Serial over LAN, which net-ipmid keeps.

import type { Mapper } from '@pilotlight/bus';
import { CONSOLE_PATH, HostConsole } from '@pilotlight/interfaces/console';
import { LAN_SESSIONS_PATH, LanChannel, SOL_PATH, Sol } from '@pilotlight/interfaces/ipmi';
import {
  bit,
  bits,
  Channel,
  type Command,
  Completion,
  command,
  constant,
  IpmiError,
  NetFn,
  ParameterCompletion,
  Privilege,
  reserved,
  rest,
  struct,
  u8,
  u16le,
} from '@pilotlight/ipmi';
import type { Context } from '../context.ts';
import {
  findParameter,
  PARAMETER_REVISION_1_1,
  type Parameter,
  parameter,
  setInProgress,
} from '../parameters.ts';

/** By bits per second. Any other rate reads as 0, "set elsewhere". */
const RATE_CODES: Record<number, number> = { 9600: 6, 19200: 7, 38400: 8, 57600: 9, 115200: 10 };

const SIGNED_AND_ENCRYPTED = 0b11;

function refuseChange(): never {
  throw new IpmiError(ParameterCompletion.ReadOnly);
}

function requireLan(channel: number): void {
  if (channel !== Channel.Lan && channel !== Channel.Current) {
    throw new IpmiError(Completion.InvalidField, { channel });
  }
}

function solParameters(mapper: Mapper): Record<number, Parameter> {
  const sol = mapper.client(Sol, SOL_PATH);

  // The rate is the board's, because the host's end of the line must match it.
  const rateCode = async (): Promise<number> =>
    RATE_CODES[await mapper.client(HostConsole, CONSOLE_PATH).get('Baud')] ?? 0;
  const rate = parameter(u8, rateCode, async (code) => {
    if (code !== (await rateCode())) throw new IpmiError(Completion.InvalidField, { code });
  });

  return {
    1: parameter(
      struct({ Enable: bit, _: reserved(7) }),
      () => sol.getAll(),
      ({ Enable }) => sol.set('Enable', Enable),
    ),
    2: parameter(
      struct({ Privilege: bits(4), _: reserved(2), _forced: constant(2, SIGNED_AND_ENCRYPTED) }),
      () => sol.getAll(),
      ({ Privilege: level }) => sol.set('Privilege', level),
    ),
    3: parameter(
      struct({ AccumulateIntervalMS: u8, Threshold: u8 }),
      () => sol.getAll(),
      async ({ AccumulateIntervalMS, Threshold }) => {
        // Checked here, so that a refusal of the second leaves the first unchanged.
        if (Threshold === 0) throw new IpmiError(Completion.InvalidField, { Threshold });
        await sol.set('AccumulateIntervalMS', AccumulateIntervalMS);
        await sol.set('Threshold', Threshold);
      },
    ),
    4: parameter(
      struct({ RetryCount: bits(3), _: reserved(5), RetryIntervalMS: u8 }),
      () => sol.getAll(),
      async ({ RetryCount, RetryIntervalMS }) => {
        await sol.set('RetryCount', RetryCount);
        await sol.set('RetryIntervalMS', RetryIntervalMS);
      },
    ),
    5: rate,
    6: rate,
    7: parameter(u8, () => Channel.Lan, refuseChange),
    8: parameter(
      u16le,
      () => mapper.client(LanChannel, LAN_SESSIONS_PATH).get('Port'),
      refuseChange,
    ),
  };
}

export function solConfigCommands({ mapper, clock, warmResets }: Context): Command[] {
  const progress = setInProgress(clock.monotonic);
  const parameters = { 0: progress, ...solParameters(mapper) };
  warmResets.add(progress.reset);

  return [
    command({
      name: 'Set SOL Configuration Parameters',
      netFn: NetFn.Transport,
      code: 0x21,
      privilege: Privilege.Admin,
      request: struct({ channel: bits(4), _: reserved(4), selector: u8, data: rest() }),
      async handle({ channel, selector, data }) {
        requireLan(channel);
        await findParameter(parameters, selector).set(data);
      },
    }),

    command({
      name: 'Get SOL Configuration Parameters',
      netFn: NetFn.Transport,
      code: 0x22,
      privilege: Privilege.User,
      request: struct({
        channel: bits(4),
        _: reserved(3),
        revisionOnly: bit,
        selector: u8,
        _setAndBlock: reserved(16),
      }),
      response: struct({ _revision: reserved(8, PARAMETER_REVISION_1_1), data: rest() }),
      async handle({ channel, revisionOnly, selector }) {
        requireLan(channel);
        if (revisionOnly) return { data: new Uint8Array() };
        return { data: await findParameter(parameters, selector).get(0) };
      },
    }),
  ];
}
