import { flag, type ServiceContext } from '@pilotlight/service';
import { QEMU_FLAGS } from './qemu/flags.ts';

export { qemuArguments } from './qemu/flags.ts';

/** The flags that `pilotlight up` hands on. */
export const HOST_FLAGS = {
  host: flag.choice('What the BMC manages', ['sim', 'qemu'], { default: 'sim' }),
  ...QEMU_FLAGS,
};

export const BOARD_FLAGS = {
  ...HOST_FLAGS,
  slot: flag.integer("The board's number within its rack", { default: 0, max: 255 }),
  'rack-size': flag.integer('How many boards the rack has', { default: 1, min: 1 }),
};

export type BoardContext = ServiceContext<typeof BOARD_FLAGS>;
