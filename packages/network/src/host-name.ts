import type { Served } from '@pilotlight/bus';
import { NETWORK_CONFIG_PATH, SystemConfiguration } from '@pilotlight/interfaces/network';
import { HOSTNAMED_PATH, HOSTNAMED_SERVICE, Hostnamed } from '@pilotlight/interfaces/networkd';
import { messageOf, type ServiceContext } from '@pilotlight/service';
import { checkedHostName } from './changes.ts';

/** Shows systemd-hostnamed's host name, from when it is first known. */
export async function serveHostName({ bus, log }: ServiceContext): Promise<void> {
  const hostnamed = bus.client(Hostnamed, HOSTNAMED_SERVICE, HOSTNAMED_PATH);
  let served: Served<typeof SystemConfiguration> | undefined;

  function show(HostName: string): void {
    served ??= bus.serve(NETWORK_CONFIG_PATH, SystemConfiguration, {
      values: { HostName },
      setters: {
        HostName: (text) =>
          hostnamed.call('SetStaticHostname', {
            hostname: checkedHostName(text),
            interactive: false,
          }),
      },
    });
    served.update({ HostName });
  }

  const look = (): Promise<void> =>
    hostnamed.get('Hostname').then(show, (error: unknown) => {
      log.warn(`Cannot read the host name: ${messageOf(error)}`);
    });

  await hostnamed.onChange(({ Hostname }) => Hostname && show(Hostname));
  bus.names.onChange(({ name, newOwner }) => name === HOSTNAMED_SERVICE && newOwner && look());
  await look();
}
