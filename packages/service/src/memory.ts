import { setFlagsFromString } from 'node:v8';

/**
 * V8 assumes that memory is cheap: a busy moment grows its young generation to 48 MB for good, and
 * the old one may quadruple between collections. On a BMC it is not.
 *
 * Call this once the code is loaded. After any change of flags, Node has to compile its own modules
 * instead of taking them from its cache.
 */
export function preferSmallHeap(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--optimize-for-size');
}
