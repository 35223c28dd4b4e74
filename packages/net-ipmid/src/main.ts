import { defineService, flag } from '@pilotlight/service';

export default defineService({
  busNames: [],
  flags: {
    bind: flag.string('Address to listen on', { default: '127.0.0.1' }),
    port: flag.integer('Port to listen on; 0 picks a free one', { default: 623, max: 65535 }),
  },
  start() {},
});
