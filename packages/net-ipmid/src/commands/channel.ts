import { bits, Channel, Completion, convert, type Field, IpmiError } from '@pilotlight/ipmi';

/** A channel number in a request. This service speaks for the LAN channel only. */
export const lanChannel: Field<number> = convert(
  bits(4),
  (channel): number => {
    if (channel === Channel.Lan || channel === Channel.Current) return Channel.Lan;
    throw new IpmiError(Completion.InvalidField, { channel });
  },
  (channel) => channel,
);
