import { childOf, type Served } from '@pilotlight/bus';
import { LED_GROUPS_PATH, LedGroup } from '@pilotlight/interfaces/led';
import type { ServiceContext } from '@pilotlight/service';
import * as z from 'zod';
import type { Driver } from './driver.ts';
import { LedGroups } from './groups.ts';

const ASSERTED_FORMAT = { version: 1, schema: z.array(z.string()) };

/** Groups that appear on the bus as they are configured. */
export async function serveGroups(context: ServiceContext, driver: Driver): Promise<LedGroups> {
  const { bus, storage } = context;
  const objects = new Map<string, Served<typeof LedGroup>>();

  const serve = (name: string, Asserted: boolean): Served<typeof LedGroup> =>
    bus.serve(childOf(LED_GROUPS_PATH, name), LedGroup, {
      values: { Asserted },
      setters: { Asserted: (isAsserted) => groups.request(name, isAsserted) },
    });

  const groups: LedGroups = new LedGroups({
    requested: await storage.open('asserted.json', ASSERTED_FORMAT, []),
    drive: (states) => driver.drive(states),
    publish(name, Asserted) {
      const served = objects.get(name);
      if (!served) objects.set(name, serve(name, Asserted));
      else served.update({ Asserted });
    },
  });
  return groups;
}
