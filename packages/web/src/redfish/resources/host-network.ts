// The host's network ports, and the adapters that they are on.

import { leafOf, parentOf } from '@pilotlight/bus';
import type { Redfish } from '../context.ts';
import { listed } from '../protocol/listed.ts';
import { link, type Resource } from '../protocol/resource.ts';
import { CHASSIS, HOST_NICS, SYSTEM } from '../uris.ts';
import type { Part } from '../views/parts.ts';
import { describePart } from '../views/parts.ts';

export const ADAPTERS = `${CHASSIS}/NetworkAdapters`;

export function hostNetwork({ parts }: Redfish): Resource[] {
  /** The part that holds a port is its adapter: a card, or the board itself. */
  async function adapters(): Promise<Part[]> {
    const { all, nics } = await parts();
    const holders = new Set(nics.map(({ path }) => parentOf(path)));
    return all
      .filter(({ path }) => holders.has(path))
      .map((part) => ({ ...part, id: leafOf(part.path) }));
  }

  return [
    ...listed(
      { path: HOST_NICS, type: 'EthernetInterface', name: 'Host Ethernet Interfaces' },
      async () => (await parts()).nics,
      ({ id, name, status, isPresent, details }) => ({
        Id: id,
        Name: name,
        Status: status,
        MACAddress: (isPresent && details.MACAddress) || undefined,
      }),
    ),
    ...listed(
      { path: `${SYSTEM}/NetworkInterfaces`, type: 'NetworkInterface', name: 'Network Interfaces' },
      adapters,
      ({ id, name, status }) => ({
        Id: id,
        Name: name,
        Status: status,
        Links: { NetworkAdapter: link(`${ADAPTERS}/${id}`) },
      }),
    ),
    ...listed(
      { path: ADAPTERS, type: 'NetworkAdapter', name: 'Network Adapters' },
      adapters,
      describePart,
    ),
  ];
}
