import type { Command } from '@pilotlight/ipmi';
import type { Context } from '../context.ts';
import { openPowerMeter } from '../dcmi/power-meter.ts';
import { Frus } from '../frus.ts';
import { lazy } from '../lazy.ts';
import { OverrideExpiry } from '../override-expiry.ts';
import { Repository } from '../sdr/repository.ts';
import { SelView } from '../sel/view.ts';
import { bootOptionCommands } from './boot-options.ts';
import { channelAccessCommands } from './channel-access.ts';
import { channelCommands } from './channels.ts';
import { chassisCommands } from './chassis.ts';
import { dcmiCommands } from './dcmi.ts';
import { dcmiPowerCommands } from './dcmi-power.ts';
import { deviceCommands } from './device.ts';
import { fruCommands } from './fru.ts';
import { hostSensorCommands } from './host-sensors.ts';
import { lanConfigCommands } from './lan-config.ts';
import { sdrCommands } from './sdr.ts';
import { selCommands } from './sel.ts';
import { sensorCommands } from './sensors.ts';
import { solConfigCommands } from './sol-config.ts';
import { systemInfoCommands } from './system-info.ts';
import { systemInterface } from './system-interface.ts';
import { userCommands } from './users.ts';
import { watchdogCommands } from './watchdog.ts';

/** Every command that ipmid answers. */
export function allCommands(context: Context): Command[] {
  const expiry = new OverrideExpiry(context);
  const host = systemInterface(context);

  // Until a client asks, none of these follows the bus or reads a file.
  const frus = new Frus(context);
  const repository = new Repository(context, frus);
  const sel = lazy(() => SelView.open(context.mapper, context.clock));
  const meter = lazy(() => openPowerMeter(context));

  return [
    ...deviceCommands(context),
    ...host.commands,
    ...channelCommands(context.mapper),
    ...channelAccessCommands(context.mapper),
    ...userCommands(context.mapper),
    ...lanConfigCommands(context),
    ...solConfigCommands(context),
    ...chassisCommands(context, expiry),
    ...bootOptionCommands(context, expiry),
    ...watchdogCommands(context),
    ...systemInfoCommands(context),
    ...hostSensorCommands(context),
    ...sensorCommands(context, repository),
    ...sdrCommands(repository),
    ...selCommands(context, { sel, repository, logsEvents: host.logsEvents }),
    ...fruCommands(context, frus),
    ...dcmiCommands(context, { repository, sel, meter }),
    ...dcmiPowerCommands(context, meter),
  ];
}
