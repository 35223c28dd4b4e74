// Restriction mode: how far the BMC trusts the software on its host.

import type { Infer, Mapper } from '@pilotlight/bus';
import {
  RESTRICTION_MODE_PATH,
  RestrictionMode,
  type RestrictionModes,
} from '@pilotlight/interfaces/control';
import { type Caller, Channel, type CommandInfo, Privilege } from '@pilotlight/ipmi';
import { lazy } from './lazy.ts';

type Mode = Infer<typeof RestrictionModes>;

/** What a host must be able to change in order to boot and to report on itself. */
const NEEDED_BY_HOST = new Set([
  'Get System Boot Options',
  'Set System Boot Options',
  'Set System Info Parameters',
  'Set Sensor Reading And Event Status',
  'Set Watchdog Timer',
  'Reset Watchdog Timer',
  'Platform Event',
  'Add SEL Entry',
]);

export const isOnAllowlist = ({ name, privilege, onlyOn }: CommandInfo): boolean =>
  onlyOn === Channel.System || privilege <= Privilege.User || NEEDED_BY_HOST.has(name);

function permits(mode: Mode, command: CommandInfo): boolean {
  if (mode === 'None' || mode === 'Provisioning') return true;
  return mode !== 'ProvisionedHostDisabled' && isOnAllowlist(command);
}

export function restrictHost(
  mapper: Mapper,
): (command: CommandInfo, caller: Caller) => Promise<boolean> {
  // Stopping the settings service must not lift a restriction.
  let lastKnown: Mode = 'Allowlist';

  const setting = lazy(async () => {
    const followed = await mapper.follow(RestrictionMode, RESTRICTION_MODE_PATH);
    const remember = (): void => {
      lastKnown = followed.values?.RestrictionMode ?? lastKnown;
    };
    remember();
    followed.onChange(remember);
    return followed;
  });

  return async (command, { channel }) => {
    if (channel !== Channel.System) return true;
    await (await setting()).settled();
    return permits(lastKnown, command);
  };
}
