import { defineService, flag } from '@pilotlight/service';

export default defineService({
  busNames: [],
  flags: { item: flag.choice('Whose flash to manage', ['bmc', 'host'], { default: 'bmc' }) },
  start() {},
});
