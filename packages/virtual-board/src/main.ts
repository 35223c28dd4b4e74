import { VIRTUAL_BOARD_SERVICE } from '@pilotlight/interfaces/virtual-bmc';
import { defineService } from '@pilotlight/service';
import { startFlash } from './flash/start.ts';
import { startLeds } from './leds/start.ts';
import { startMedia } from './media/start.ts';
import { startSensors } from './sensors/start.ts';

export default defineService({
  busNames: [VIRTUAL_BOARD_SERVICE],
  async start(context) {
    startMedia(context);
    const rails = { isPowered: false, onChange: () => () => undefined };
    await Promise.all([startSensors(context, rails), startLeds(context), startFlash(context)]);
  },
});
