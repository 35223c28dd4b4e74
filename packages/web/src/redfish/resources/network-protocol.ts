import { type Mirror, unlessAbsent } from '@pilotlight/bus';
import { LAN_SESSIONS_PATH, LanChannel } from '@pilotlight/interfaces/ipmi';
import {
  EthernetInterface,
  LinkSettings,
  linkChanges,
  NETWORK_CONFIG_PATH,
  SystemConfiguration,
} from '@pilotlight/interfaces/network';
import * as z from 'zod/mini';
import type { Redfish } from '../context.ts';
import { patchedTexts, textListOf } from '../protocol/arrays.ts';
import { anyOf, text } from '../protocol/body.ts';
import { type Json, link, operation, type Resource } from '../protocol/resource.ts';
import { CERTIFICATES, NETWORK_PROTOCOL } from '../uris.ts';
import { hostName } from './bmc-network.ts';

const MAX_SERVER_NAME_CHARACTERS = 253;

/** Redfish has one list, and the network service one for each link. */
const timeServers = (network: Mirror): string[] => [
  ...new Set(network.entries(EthernetInterface).flatMap(([, link]) => link.StaticNTPServers)),
];

export function networkProtocol({ machine, mapper, https }: Redfish): Resource[] {
  const channel = mapper.client(LanChannel, LAN_SESSIONS_PATH);

  async function read(): Promise<Json> {
    const network = await machine.view('network');
    const ipmi = await unlessAbsent(channel.getAll());

    return {
      Id: 'NetworkProtocol',
      Name: 'Network Protocols',
      Status: { State: 'Enabled', Health: 'OK' },
      HostName: network.get(NETWORK_CONFIG_PATH, SystemConfiguration)?.HostName,
      HTTP: { ProtocolEnabled: false, Port: null },
      HTTPS: { ProtocolEnabled: true, Port: https.port(), Certificates: link(CERTIFICATES) },
      IPMI: ipmi && { ProtocolEnabled: ipmi.ActiveAccess.enabled, Port: ipmi.Port },
      NTP: network.paths(EthernetInterface)[0] && { NTPServers: timeServers(network) },
    };
  }

  const patch = operation({
    role: 'Administrator',
    body: anyOf({
      HostName: hostName,
      IPMI: z.strictObject({ ProtocolEnabled: z.boolean() }),
      NTP: z.strictObject({ NTPServers: textListOf(text(MAX_SERVER_NAME_CHARACTERS)) }),
    }),
    async run({ HostName, IPMI, NTP }) {
      if (NTP) {
        const network = await machine.view('network');
        const changes = linkChanges({
          NTPServers: patchedTexts(timeServers(network), NTP.NTPServers),
        });
        for (const path of network.paths(EthernetInterface)) {
          await mapper.client(LinkSettings, path).call('Apply', changes);
        }
      }
      if (IPMI) {
        for (const name of ['StoredAccess', 'ActiveAccess'] as const) {
          await channel.set(name, { ...(await channel.get(name)), enabled: IPMI.ProtocolEnabled });
        }
      }
      if (!HostName) return;
      await mapper.client(SystemConfiguration, NETWORK_CONFIG_PATH).set('HostName', HostName);
    },
  });

  return [
    { path: NETWORK_PROTOCOL, type: 'ManagerNetworkProtocol', role: 'ReadOnly', read, patch },
  ];
}
