import { USERS_SERVICE } from '@pilotlight/interfaces/users';
import { defineService, flag } from '@pilotlight/service';
import { serveAccounts } from './account-objects.ts';
import { AuditLog } from './audit.ts';
import { AuditedChanges } from './audited.ts';
import { Directory } from './directory.ts';
import { openAccounts } from './first-start.ts';
import { rememberLocks } from './lock-memory.ts';
import { Logins } from './logins.ts';
import { serveUserObjects } from './user-objects.ts';

export default defineService({
  busNames: [USERS_SERVICE],
  flags: {
    'key-file': flag.string("File of 32 or more secret bytes that encrypts IPMI's passwords"),
  },
  async start(service) {
    const { flags, bus, storage, clock, log, onStop } = service;
    const { store, vault } = await openAccounts({
      storage,
      log,
      givenPassword: process.env.PILOTLIGHT_PASSWORD,
      keyFile: flags['key-file'],
    });
    const directory = new Directory(store, vault, clock, bus.report);
    const audit = new AuditLog(storage, clock);
    onStop(() => directory.lockout.close());
    onStop(() => audit.close());
    await rememberLocks(service, directory);

    directory.locks.add(({ account, isLocked }) => {
      if (!isLocked || !account) return;
      const { name } = account;
      log.warn(`Account ${name} is locked after too many failed logins`);
      return audit.login({ user: name, source: '', action: 'locked out', succeeded: false });
    });

    const logins = new Logins(directory, audit, clock, bus.report);
    onStop(() => logins.close());

    const parts = { directory, audit, logins, edit: new AuditedChanges(directory, audit) };
    serveAccounts(bus, parts);
    serveUserObjects(bus, parts);

    return { generatedPassword: directory.initialPassword() };
  },
});
