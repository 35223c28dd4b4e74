import { defineService } from '@pilotlight/service';
import { FLAGS, hasAnyFlag } from './flags.ts';
import { startStandalone } from './standalone.ts';
import { startSupervising } from './supervising.ts';

export default defineService({
  // The flags or the board's file give the name.
  busNames: [],
  flags: FLAGS,
  start: (context) =>
    hasAnyFlag(context.flags) ? startStandalone(context) : startSupervising(context),
});
