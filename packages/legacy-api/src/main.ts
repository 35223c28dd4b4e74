import { LEGACY_SERVICE, LEGACY_VIEW_PATH, LegacyView } from '@pilotlight/interfaces/legacy';
import { defineService } from '@pilotlight/service';
import { serveBmcFlash } from './flash/bmc.ts';
import { serveHostFlash } from './flash/host.ts';
import { openSources } from './flash/sources.ts';
import { serveInventory } from './inventory.ts';
import { serveNetwork } from './network.ts';
import { serveButtons, serveLeds } from './panel.ts';
import { servePower } from './power.ts';
import { serveRecords } from './records.ts';
import { serveSensors } from './sensors.ts';
import { serveSettings } from './settings.ts';
import { openMirrors } from './today.ts';
import { serveWatchdog } from './watchdog.ts';
import { WorstStates } from './worst-states.ts';

export default defineService({
  busNames: [LEGACY_SERVICE],
  async start(context) {
    const { bus, mapper, storage } = context;
    const [mirrors, worst] = await Promise.all([openMirrors(mapper), WorstStates.open(storage)]);
    const today = { ...context, mirrors };

    serveInventory(today);
    serveSensors(today, worst);
    serveRecords(today);
    serveSettings(today);
    servePower(today);
    serveLeds(today);
    serveNetwork(today);

    const sources = openSources(today);
    serveBmcFlash(today, sources);
    serveHostFlash(today, sources);

    await Promise.all([serveButtons(today), serveWatchdog(today)]);

    bus.serve(LEGACY_VIEW_PATH, LegacyView, {
      methods: {
        CatchUp: () => Promise.all(Object.values(mirrors).map((mirror) => mirror.settled())),
      },
    });
  },
});
