import { defineService } from '@pilotlight/service';
import { FLAGS, hasAnyFlag, OWN_FLAGS } from './flags.ts';
import { startStandalone } from './standalone.ts';
import { startSupervising } from './supervising.ts';

export default defineService({
  // The flags or the board's file give the name.
  busNames: [],
  flags: { ...FLAGS, ...OWN_FLAGS },
  start: (context) =>
    hasAnyFlag(context.flags) ? startStandalone(context) : startSupervising(context),
});
