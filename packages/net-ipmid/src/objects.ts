import type { Bus } from '@pilotlight/bus';
import {
  LAN_SESSIONS_PATH,
  LanChannel,
  LanSessions,
  SOL_PATH,
  Sol,
} from '@pilotlight/interfaces/ipmi';
import type { CipherSuite } from './ciphers.ts';
import type { LanServer } from './server.ts';
import type { Settings } from './settings.ts';

export interface Parts {
  server: LanServer;
  settings: Settings;
  suites: readonly CipherSuite[];
  port: number;
}

export function serveObjects(bus: Bus, { server, settings, suites, port }: Parts): void {
  const { sessions, sol } = server;

  const counts = bus.serve(LAN_SESSIONS_PATH, LanSessions, {
    values: { Active: 0, CipherSuites: Buffer.from(suites.map(({ id }) => id)) },
  });
  const recount = (): void => counts.update({ Active: sessions.active().length });
  sessions.opened.add(recount);
  sessions.ended.add(recount);

  bus.serve(LAN_SESSIONS_PATH, LanChannel, {
    values: {
      Port: port,
      ActiveAccess: settings.activeAccess.value,
      StoredAccess: settings.storedAccess.value,
    },
    setters: {
      StoredAccess: (access) => settings.storedAccess.change(access),
      async ActiveAccess(access) {
        await settings.activeAccess.change(access);
        if (!access.enabled) server.revoke();
        sol.review();
      },
    },
    methods: {
      ListSessions: () =>
        sessions.active().map((session) => ({
          ...session.peer,
          user: session.grant.account.name,
          privilege: session.privilege,
          cipherSuite: session.grant.cipher.suite.id,
          hasConsole: sol.holder === session,
        })),
    },
  });

  const solSetter = (name: string) => async (value: unknown) => {
    await settings.sol.change({ [name]: value });
    sol.review();
  };
  bus.serve(SOL_PATH, Sol, {
    values: { ...settings.sol.value, ForceEncryption: true, ForceAuthentication: true },
    setters: Object.fromEntries(
      Object.keys(settings.sol.value).map((name) => [name, solSetter(name)]),
    ),
  });
}
