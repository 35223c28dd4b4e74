import type { Command } from '@pilotlight/ipmi';
import type { Context } from '../context.ts';
import { OverrideExpiry } from '../override-expiry.ts';
import { bootOptionCommands } from './boot-options.ts';
import { channelCommands } from './channels.ts';
import { chassisCommands } from './chassis.ts';
import { deviceCommands } from './device.ts';
import { hostSensorCommands } from './host-sensors.ts';
import { lanConfigCommands } from './lan-config.ts';
import { systemInterface } from './system-interface.ts';

/** Every command that ipmid answers. */
export function allCommands(context: Context): Command[] {
  const expiry = new OverrideExpiry(context);
  const host = systemInterface(context);

  return [
    ...deviceCommands(context),
    ...host.commands,
    ...channelCommands(context.mapper),
    ...lanConfigCommands(context),
    ...chassisCommands(context, expiry),
    ...bootOptionCommands(context, expiry),
    ...hostSensorCommands(context),
  ];
}
