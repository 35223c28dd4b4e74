import { type FlagValues, flag, LOG_LEVELS } from '@pilotlight/service';
import { HOST_FLAGS } from '@pilotlight/virtual-board/flags';

export const MAX_PORT = 65535;

export const UP_FLAGS = {
  'state-dir': flag.string('Where the BMC keeps its state (default: ~/.local/state/pilotlight)'),
  board: flag.string('Board folder (default: the demo board)'),
  bind: flag.string('Address to listen on', { default: '127.0.0.1' }),
  'https-port': flag.integer('HTTPS port; 0 picks a free one', { default: 8443, max: MAX_PORT }),
  'ipmi-port': flag.integer('IPMI port; 0 picks a free one', { default: 6230, max: MAX_PORT }),
  count: flag.integer('Run this many independent BMCs, on consecutive ports', { min: 1, max: 256 }),
  without: flag.list('Leave a service out, to run your own in its place; may be repeated'),
  'rest-dialect': flag.choice(
    "REST values in their 2018 form or today's",
    ['documents', 'current'],
    {
      default: 'documents',
    },
  ),
  'log-level': flag.choice('Least level to log', LOG_LEVELS, { default: 'info' }),
  ...HOST_FLAGS,
  bootloader: flag.boolean("QEMU: start every boot in Pilotlight's boot loader"),
};

export type UpFlags = FlagValues<typeof UP_FLAGS>;

/** `pilotlight serve` has the flags that make sense on a board, with a board's ports. */
export const SERVE_ALL_FLAGS = {
  bind: UP_FLAGS.bind,
  'https-port': flag.integer('HTTPS port', { default: 443, max: MAX_PORT }),
  'ipmi-port': flag.integer('IPMI port', { default: 623, max: MAX_PORT }),
  without: UP_FLAGS.without,
  'rest-dialect': UP_FLAGS['rest-dialect'],
  'log-level': UP_FLAGS['log-level'],
};

export type ServeFlags = FlagValues<typeof SERVE_ALL_FLAGS>;
