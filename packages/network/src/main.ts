import { watch } from 'node:fs';
import { NETWORK_PATH, NETWORK_SERVICE } from '@pilotlight/interfaces/network';
import { NETWORKD_PATH, NETWORKD_SERVICE, Networkd } from '@pilotlight/interfaces/networkd';
import { defineService, type ServiceContext } from '@pilotlight/service';
import * as z from 'zod';
import { serveHostName } from './host-name.ts';
import type { Link } from './link.ts';
import { LinkObject } from './link-object.ts';
import { Links } from './links.ts';

/** The `network` section of board.yaml. Without `interfaces`, every Ethernet link is managed. */
const NetworkConfig = z.object({ interfaces: z.array(z.string()).max(16).optional() }).prefault({});

/** networkd rewrites a file here at every change of a link, also those that it does not signal. */
const LINK_STATE_FOLDER = '/run/systemd/netif/links';

async function onNetworkdChange(context: ServiceContext, listener: () => unknown): Promise<void> {
  const { bus, paths, stopping } = context;
  let isWatching = false;

  function watchStateFiles(): void {
    if (isWatching) return;
    try {
      watch(paths.onMachine(LINK_STATE_FOLDER), { signal: stopping }, listener);
      isWatching = true;
    } catch {
      // networkd makes the folder when it starts.
    }
  }

  watchStateFiles();
  bus.names.onChange(({ name }) => {
    if (name !== NETWORKD_SERVICE) return;
    watchStateFiles();
    return listener();
  });
  await bus.subscribe({ sender: NETWORKD_SERVICE }, listener);
}

export default defineService({
  busNames: [NETWORK_SERVICE],
  async start(context) {
    const { bus, board, onStop } = context;
    const { interfaces } = await board.section('network', NetworkConfig);
    const objects = new Map<string, LinkObject>();

    function publish(current: readonly Link[]): void {
      for (const [name, object] of objects) {
        if (current.some(({ seen }) => seen.Name === name)) continue;
        object.remove();
        objects.delete(name);
      }
      for (const link of current) {
        const object = objects.get(link.seen.Name) ?? new LinkObject(bus, links, link);
        objects.set(link.seen.Name, object);
        object.update(link);
      }
    }

    const links = new Links(context, {
      networkd: bus.client(Networkd, NETWORKD_SERVICE, NETWORKD_PATH),
      isManaged: ({ Name, Type }) => interfaces?.includes(Name) ?? Type === 'ether',
      publish,
    });
    onStop(() => links.drained());

    bus.addObjectManager(NETWORK_PATH);
    await onNetworkdChange(context, () => links.refresh());
    await Promise.all([links.refresh(), serveHostName(context)]);
  },
});
