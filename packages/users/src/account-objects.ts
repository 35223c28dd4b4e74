// The interfaces that Pilotlight's own front doors and command line use.

import { type Bus, type Caller, fromVariant, type Type, type Variant } from '@pilotlight/bus';
import { InsufficientPermission, InvalidArgument } from '@pilotlight/interfaces/errors';
import { CHANNEL_NAME_PREFIX } from '@pilotlight/interfaces/ipmi';
import {
  ACCOUNTS_PATH,
  type AccountChanges,
  Accounts,
  CHANGEABLE_FIELDS,
  Rakp,
} from '@pilotlight/interfaces/users';
import type { AuditLog } from './audit.ts';
import type { AuditedChanges } from './audited.ts';
import { type Directory, revokes } from './directory.ts';
import type { Logins } from './logins.ts';

export interface Parts {
  directory: Directory;
  edit: AuditedChanges;
  logins: Logins;
  audit: AuditLog;
}

function decodeChanges(variants: Record<string, Variant>): AccountChanges {
  const types = new Map<string, Type>(Object.entries(CHANGEABLE_FIELDS));

  const entries = Object.entries(variants).map(([name, variant]) => {
    const type = types.get(name);
    if (!type) throw InvalidArgument(`"${name}" is not one of ${[...types.keys()].join(', ')}`);
    return [name, fromVariant(type, variant)];
  });
  return Object.fromEntries(entries);
}

/** RAKP's first answer lets a password be guessed offline, so it is not for every program. */
function requireLanTransport(caller: Caller): void {
  if (caller.names().some((name) => name.startsWith(`${CHANNEL_NAME_PREFIX}eth`))) return;
  throw InsufficientPermission('Only the IPMI LAN transport may ask');
}

async function requireOwnerOfFiles(caller: Caller): Promise<void> {
  const { uid } = await caller.credentials();
  if (uid !== 0 && uid !== process.getuid?.()) throw InsufficientPermission('Only root may ask');
}

export function serveAccounts(bus: Bus, { directory, edit, logins, audit }: Parts): void {
  const accounts = bus.serve(ACCOUNTS_PATH, Accounts, {
    methods: {
      Authenticate: ({ name, password, source }) => logins.byPassword(name, password, source),
      List: () => directory.accounts.map((account) => directory.describe(account)),
      Create: ({ name, changes }, caller) => edit.create(name, decodeChanges(changes), caller),
      Change: ({ name, changes }, caller) => edit.change(name, decodeChanges(changes), caller),
      Delete: ({ name }, caller) => edit.delete(name, caller),
      SetPassword: ({ name, password }, caller) => edit.change(name, { password }, caller),
      TestPassword: ({ name, password }) => logins.test(name, password),
      async GetInitialPassword(_, caller) {
        await requireOwnerOfFiles(caller);
        return directory.initialPassword() ?? '';
      },
      Audit: (deed) => audit.change(deed),
      ReadAudit: () => audit.read(),
    },
  });
  directory.changes.add((event) => {
    if (event.before && revokes(event)) accounts.emit('Revoked', { name: event.before.name });
  });

  bus.serve(ACCOUNTS_PATH, Rakp, {
    methods: {
      Begin({ exchange, source }, caller) {
        requireLanTransport(caller);
        return logins.beginRakp(exchange, source);
      },
      Finish({ exchange, proof, source }, caller) {
        requireLanTransport(caller);
        return logins.finishRakp(exchange, proof, source);
      },
    },
  });
}
