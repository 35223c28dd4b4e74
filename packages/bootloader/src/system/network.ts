import { existsSync, readdirSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { words } from '../formats/scan.ts';
import { HELPERS } from '../image/layout.ts';
import type { Lease, Network, NetworkInterface } from '../loader/machine.ts';
import type { Hotplug } from './hotplug.ts';
import { followTool, kernelValue, parsePairs, tool } from './tools.ts';

const INTERFACES = '/sys/class/net';

const DHCP_OPTIONS = [
  // Ask every 2 s, without pause: a link may take a while to come up.
  ...['-T', '2', '-A', '2'],
  // Say what a PC's network ROM says, because servers offer a boot file only to those.
  ...['-V', 'PXEClient:Arch:00000:UNDI:002001', '-x', '0x5d:0000'],
  ...['tftp', 'bootfile', 'pxeconffile', 'pxepathprefix'].flatMap((option) => ['-O', option]),
];

/** From the environment that udhcpc gives its script. */
export function parseLease(environment: string): Lease {
  const offer = parsePairs(environment.split('\0'));
  const bootFile = offer.bootfile ?? offer.boot_file;
  return {
    address: offer.ip ?? '',
    netmask: offer.subnet ?? '255.255.255.0',
    gateway: words(offer.router ?? '')[0],
    dns: words(offer.dns ?? ''),
    server: offer.tftp ?? offer.siaddr ?? (bootFile && offer.serverid),
    bootFile,
    configFile: offer.pxeconffile,
    pathPrefix: offer.pxepathprefix,
  };
}

function interfaces(): NetworkInterface[] {
  return readdirSync(INTERFACES).flatMap((name) => {
    const mac = kernelValue(`${INTERFACES}/${name}/address`);
    return mac && existsSync(`${INTERFACES}/${name}/device`) ? { name, type: 'network', mac } : [];
  });
}

export class LinuxNetwork implements Network {
  constructor(private readonly hotplug: Hotplug) {}

  watch(listener: (interfaces: NetworkInterface[]) => void): void {
    this.hotplug.on('net', () => listener(interfaces()));
    listener(interfaces());
  }

  async runDhcp(name: string, onLease: (lease: Lease) => void, signal: AbortSignal): Promise<void> {
    await followTool(
      ['udhcpc', '-f', '-i', name, '-s', `${HELPERS}/dhcp-event`, ...DHCP_OPTIONS],
      '\0\0',
      (environment) => onLease(parseLease(environment)),
      signal,
    );
  }

  async setStatic(name: string, address: string, gateway: string): Promise<void> {
    await tool('ip', 'link', 'set', name, 'up');
    await tool('ip', 'address', 'add', address, 'dev', name);
    if (gateway) await tool('ip', 'route', 'replace', 'default', 'via', gateway, 'dev', name);
  }

  async takeDown(name: string): Promise<void> {
    await tool('ip', 'address', 'flush', 'dev', name);
    await tool('ip', 'link', 'set', name, 'down');
  }

  setNameServers(addresses: readonly string[]): Promise<void> {
    return writeFile('/etc/resolv.conf', addresses.map((one) => `nameserver ${one}\n`).join(''));
  }
}
