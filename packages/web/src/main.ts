import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { defineService, flag } from '@pilotlight/service';
import { busAccounts } from './auth/accounts.ts';
import { Logins } from './auth/logins.ts';
import { mounts } from './doors.ts';
import { Gate } from './http/gate.ts';
import { HttpsServer } from './http/server.ts';
import { EVENTS_FILE, openSettings } from './settings.ts';
import { CERTIFICATE_FILE, KeyPairFormat, loadKeyPair } from './tls/identity.ts';
import type { Web } from './web.ts';

export default defineService({
  // It serves nothing on the bus. The name tells systemd that it is listening.
  busNames: ['org.pilotlight.Web'],
  flags: {
    bind: flag.string('Address to listen on', { default: '127.0.0.1' }),
    port: flag.integer('Port to listen on; 0 picks a free one', { default: 443, max: 65535 }),
    'rest-dialect': flag.choice('Form of REST replies', ['documents', 'current'], {
      default: 'documents',
    }),
  },
  async start(context) {
    const { flags, bus, paths, storage, clock, log, onStop } = context;
    const settings = await openSettings(storage);
    let keyPair = await loadKeyPair(storage, flags.bind);

    const accounts = busAccounts(context);
    const logins = new Logins(accounts, clock, () => settings.value.sessionTimeoutSeconds * 1000);
    await accounts.onRevoked((name) => logins.revoke(name));

    const server = new HttpsServer(keyPair, new Gate(logins, accounts, log));
    onStop(() => server.close());

    const https: Web['https'] = {
      port: () => server.port,
      certificate: () => keyPair.certificate,
      async replaceKeyPair(next) {
        await storage.write(CERTIFICATE_FILE, KeyPairFormat, next);
        keyPair = next;
        server.useKeyPair(next);
      },
    };
    const dialect = flags['rest-dialect'] ?? 'documents';
    const web: Web = { ...context, dialect, logins, settings, https };
    const doors = mounts(web);
    for (const mount of Object.values(doors)) server.mount(mount);

    await server.listen(flags.bind, flags.port);

    // Subscribers are owed their events from the start, whether or not anybody sends a request.
    if (existsSync(join(paths.state, EVENTS_FILE))) await doors.redfish.open().catch(bus.report);
    return { port: server.port };
  },
});
