import {
  LED_GROUPS_PATH,
  LED_GROUPS_SERVICE,
  PHYSICAL_LEDS_PATH,
  PHYSICAL_LEDS_SERVICE,
} from '@pilotlight/interfaces/led';
import { defineService, flag, messageOf } from '@pilotlight/service';
import { followFaults, followState } from './causes.ts';
import { loadGroups } from './config/check.ts';
import { awaitCompatibleConfig, findConfig } from './config/locate.ts';
import { serveGroups } from './group-objects.ts';
import { STATE_GROUPS } from './model.ts';
import { startPhysicalLeds } from './physical/start.ts';

export default defineService({
  busNames: [LED_GROUPS_SERVICE, PHYSICAL_LEDS_SERVICE],
  flags: { config: flag.string("Group file to use instead of the board's", { short: 'c' }) },
  async start(context) {
    const { bus, board, flags, log, stopping } = context;
    bus.addObjectManager(LED_GROUPS_PATH);
    bus.addObjectManager(PHYSICAL_LEDS_PATH);

    const groups = await serveGroups(context, await startPhysicalLeds(context));
    // Before any LED is driven, so that a restart does not make one flicker.
    await Promise.all([followState(context, groups), followFaults(context, groups)]);

    async function configureFrom(file: string): Promise<void> {
      const { value, warnings } = await loadGroups(file);
      board.warn(warnings);
      await groups.configure(value);
    }

    const file = flags.config ?? findConfig(context);
    if (file !== undefined) return configureFrom(file);

    await groups.configure(STATE_GROUPS.map((name) => ({ name, members: [] })));
    awaitCompatibleConfig(context)
      .then((found) => (found === undefined ? undefined : configureFrom(found)))
      .catch((error: unknown) => stopping.aborted || log.error(messageOf(error)));
  },
});
