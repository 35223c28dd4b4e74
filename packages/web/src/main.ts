import { defineService, flag } from '@pilotlight/service';

export default defineService({
  busNames: [],
  flags: {
    bind: flag.string('Address to listen on', { default: '127.0.0.1' }),
    port: flag.integer('Port to listen on; 0 picks a free one', { default: 443, max: 65535 }),
    'rest-dialect': flag.choice('Form of REST replies', ['documents', 'current'], {
      default: 'documents',
    }),
  },
  start() {},
});
