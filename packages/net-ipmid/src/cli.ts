import { LAN_SESSIONS_PATH, LanChannel, LanSessions } from '@pilotlight/interfaces/ipmi';
import { nameIn, Privilege } from '@pilotlight/ipmi';
import { defineCommands, type GlobalArgs, print, table, withBmc } from '@pilotlight/service/cli';

function switchChannel(args: GlobalArgs, enabled: boolean): Promise<void> {
  return withBmc(args, async ({ mapper }) => {
    const channel = mapper.client(LanChannel, LAN_SESSIONS_PATH);
    for (const name of ['StoredAccess', 'ActiveAccess'] as const) {
      await channel.set(name, { ...(await channel.get(name)), enabled });
    }
    print(args, { enabled }, `IPMI over the network is ${enabled ? 'on' : 'off'}`);
  });
}

export default defineCommands((cli) =>
  cli
    .command(
      'status',
      "Show the channel's port, cipher suites and access",
      (status) => status,
      (args) =>
        withBmc(args, async ({ mapper }) => {
          const channel = await mapper.client(LanChannel, LAN_SESSIONS_PATH).getAll();
          const sessions = await mapper.client(LanSessions, LAN_SESSIONS_PATH).getAll();
          const status = {
            enabled: channel.ActiveAccess.enabled,
            port: channel.Port,
            cipherSuites: [...sessions.CipherSuites],
            privilegeLimit: nameIn(Privilege, channel.ActiveAccess.privilegeLimit),
            sessions: sessions.Active,
          };
          print(args, status, table(Object.entries(status)));
        }),
    )
    .command(
      'sessions',
      'Show who is logged in',
      (sessions) => sessions,
      (args) =>
        withBmc(args, async ({ mapper }) => {
          const listed = await mapper.client(LanChannel, LAN_SESSIONS_PATH).call('ListSessions');
          const sessions = listed.map((one) => ({
            ...one,
            privilege: nameIn(Privilege, one.privilege),
          }));
          const headings = ['USER', 'ADDRESS', 'PORT', 'PRIVILEGE', 'SUITE', 'CONSOLE'];
          print(args, sessions, table([headings, ...sessions.map(Object.values)]));
        }),
    )
    .command(
      'enable',
      'Turn IPMI over the network on, now and after a restart',
      (enable) => enable,
      (args) => switchChannel(args, true),
    )
    .command(
      'disable',
      'Turn it off, and end its sessions',
      (disable) => disable,
      (args) => switchChannel(args, false),
    ),
);
