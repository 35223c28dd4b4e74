// DCMI 1.5, section 6.6. The settings service keeps the limit, for the host's firmware to enforce.

import { POWER_CAP_PATH, PowerCap } from '@pilotlight/interfaces/control';
import {
  bit,
  type Command,
  Completion,
  command,
  constant,
  convert,
  encode,
  IpmiError,
  oneOf,
  Privilege,
  reserved,
  struct,
  u16le,
  u32le,
} from '@pilotlight/ipmi';
import { toTimestamp } from '@pilotlight/ipmi/sel';
import type { Context } from '../context.ts';
import { DCMI } from '../dcmi/group.ts';
import type { PowerMeter } from '../dcmi/power-meter.ts';

const NO_ACTIVE_LIMIT = 0x80;
const OutOfRange = { Limit: 0x84, CorrectionTime: 0x85, SamplingPeriod: 0x89 } as const;

const SYSTEM_POWER_STATISTICS = 0x01;
const NO_EXCEPTION_ACTION = 0x00;

const watts = convert(u16le, Number, (value) => Math.min(Math.max(Math.round(value), 0), 0xffff));

const limitFields = {
  _action: constant(8, NO_EXCEPTION_ACTION),
  limit: watts,
  correctionMs: u32le,
  __: reserved(16),
  samplingSeconds: u16le,
};

const PowerLimit = struct({ _: reserved(16), ...limitFields });

const NO_READING = { current: 0, minimum: 0, maximum: 0, average: 0, periodMs: 0 };

export function dcmiPowerCommands(context: Context, meter: () => Promise<PowerMeter>): Command[] {
  const { mapper, clock } = context;
  const cap = mapper.client(PowerCap, POWER_CAP_PATH);

  return [
    command({
      ...DCMI,
      name: 'Get Power Reading',
      code: 0x02,
      privilege: Privilege.User,
      request: struct({ _mode: constant(8, SYSTEM_POWER_STATISTICS), _: reserved(16) }),
      response: struct({
        current: watts,
        minimum: watts,
        maximum: watts,
        average: watts,
        timestamp: u32le,
        periodMs: convert(u32le, Number, Math.floor),
        _: reserved(6),
        measuring: bit,
        __: reserved(1),
      }),
      async handle() {
        const summary = await (await meter()).summary();
        const timestamp = toTimestamp(clock.now());
        return { ...(summary ?? NO_READING), timestamp, measuring: summary !== undefined };
      },
    }),

    command({
      ...DCMI,
      name: 'Get Power Limit',
      code: 0x03,
      privilege: Privilege.User,
      request: struct({ _: reserved(16) }),
      response: PowerLimit,
      async handle() {
        const { PowerCap: limit, PowerCapEnable: isActive } = await cap.getAll();
        const response = { limit, correctionMs: 0, samplingSeconds: 0 };
        if (!isActive) throw new IpmiError(NO_ACTIVE_LIMIT, {}, encode(PowerLimit, response));
        return response;
      },
    }),

    command({
      ...DCMI,
      name: 'Set Power Limit',
      code: 0x04,
      privilege: Privilege.Operator,
      request: struct({ _: reserved(24), ...limitFields }),
      async handle({ limit, correctionMs, samplingSeconds }) {
        if (limit === 0) throw new IpmiError(OutOfRange.Limit);
        // The BMC does not watch whether the limit is kept, so it promises no action or timing.
        if (correctionMs > 0) throw new IpmiError(OutOfRange.CorrectionTime);
        if (samplingSeconds > 0) throw new IpmiError(OutOfRange.SamplingPeriod);
        await cap.set('PowerCap', limit);
      },
    }),

    command({
      ...DCMI,
      name: 'Activate/Deactivate Power Limit',
      code: 0x05,
      privilege: Privilege.Operator,
      request: struct({ action: oneOf(8, { Deactivate: 0, Activate: 1 }), _: reserved(16) }),
      async handle({ action }) {
        if (action === 'Activate' && (await cap.get('PowerCap')) === 0) {
          throw new IpmiError(Completion.NotInPresentState);
        }
        await cap.set('PowerCapEnable', action === 'Activate');
      },
    }),
  ];
}
