// V8 assumes that memory is cheap: a busy moment grows its young generation to 48 MB for good, and
// the old one may quadruple between collections. On a BMC it is not.

import { setFlagsFromString } from 'node:v8';

export function preferSmallHeap(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=25');
  // The baseline compiler keeps machine code for all that is merely warm. Hot code is optimised.
  setFlagsFromString('--no-sparkplug');
}

/** For a service that is one of twenty processes. Requests with megabytes of data take longer. */
export function preferSmallestHeap(): void {
  preferSmallHeap();
  setFlagsFromString('--optimize-for-size');
}

/** In time a poller makes all its code hot, and the optimiser keeps a megabyte for it. */
export function interpretOnly(): void {
  setFlagsFromString('--no-opt');
}
