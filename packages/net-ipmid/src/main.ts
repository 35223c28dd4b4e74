import { guarded } from '@pilotlight/bus';
import { Uuid } from '@pilotlight/interfaces/common';
import { SYSTEM_GUID_PATH } from '@pilotlight/interfaces/control';
import { CHANNEL_NAME_PREFIX } from '@pilotlight/interfaces/ipmi';
import { guidBytes } from '@pilotlight/ipmi';
import { defineService, flag } from '@pilotlight/service';
import { attachConsole } from '@pilotlight/service/console';
import { busAccounts } from './accounts.ts';
import { CIPHER_SUITES } from './ciphers.ts';
import { LanConfig } from './config.ts';
import { busIpmid } from './ipmid.ts';
import { serveObjects } from './objects.ts';
import { LanServer } from './server.ts';
import { openSettings } from './settings.ts';
import { bindSocket } from './socket.ts';

export default defineService({
  busNames: [`${CHANNEL_NAME_PREFIX}eth0`],
  flags: {
    bind: flag.string('Address to listen on', { default: '127.0.0.1' }),
    port: flag.integer('Port to listen on; 0 picks a free one', { default: 623, max: 65535 }),
  },
  async start(service) {
    const { flags, bus, mapper, board, clock, log, stopping, onStop } = service;
    const [config, settings, system] = await Promise.all([
      board.section('ipmiLan', LanConfig),
      openSettings(service),
      mapper.follow(Uuid, SYSTEM_GUID_PATH),
    ]);
    const suites = CIPHER_SUITES.filter(({ id }) => config.cipherSuites.includes(id));
    const accounts = busAccounts(service);

    const socket = await bindSocket(flags.bind, flags.port, log);
    const { port } = socket.address();
    onStop(() => new Promise<void>((resolve) => socket.close(resolve)));

    const server = new LanServer({
      clock,
      suites,
      accounts,
      ipmid: busIpmid(service),
      idleLimitMs: config.idleSeconds * 1000,
      port,
      access: () => settings.activeAccess.value,
      solSettings: () => settings.sol.value,
      attachConsole: () => attachConsole(mapper),
      guid: () => system.values && Buffer.from(guidBytes(system.values.UUID)),
      report: bus.report,
      send(datagram, peer) {
        // Port 0 cannot be answered, and Node throws at the attempt.
        if (peer.port !== 0 && !stopping.aborted) socket.send(datagram, peer.port, peer.address);
      },
    });
    onStop(() => server.close());
    await accounts.onRevoked((name) => server.revoke(name));
    socket.on('message', (datagram, peer) => {
      if (!stopping.aborted) guarded(bus.report, () => server.receive(datagram, peer));
    });

    serveObjects(bus, { server, settings, suites, port });
    return { port };
  },
});
