import { SocketChip } from '@pilotlight/gpio/socket-chip';
import { VIRTUAL_BOARD_SERVICE } from '@pilotlight/interfaces/virtual-bmc';
import { defineService } from '@pilotlight/service';
import { BOARD_FLAGS } from './flags.ts';
import { startFlash } from './flash/start.ts';
import { startLeds } from './leds/start.ts';
import { startMedia } from './media/start.ts';
import { startPower } from './power/start.ts';
import { Slots } from './sensors/slots.ts';
import { startSensors } from './sensors/start.ts';

export default defineService({
  busNames: [VIRTUAL_BOARD_SERVICE],
  flags: BOARD_FLAGS,
  async start(context) {
    // The chip has all its lines by the time that the power makes it answer.
    const chip = new SocketChip();
    const slots = await Slots.place(context, chip);
    const power = await startPower(context, chip, startMedia(context));
    await Promise.all([
      startSensors(context, power.rails, slots),
      startLeds(context),
      startFlash(context, power.resetBmc),
    ]);
  },
});
