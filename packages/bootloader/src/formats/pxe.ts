// Finds a network's config as PXELINUX does, from what DHCP said.

import { isUrl } from '../location.ts';
import type { FileReader, Scan } from './scan.ts';
import { parseSyslinux } from './syslinux.ts';

export interface PxeClient {
  mac: string;
  /** The machine's, from its firmware. */
  uuid?: string;
  address: string;
  netmask: string;
  gateway?: string;
  /** The TFTP server. */
  server?: string;
  bootFile?: string;
  /** DHCP option 209. */
  configFile?: string;
  /** DHCP option 210. */
  pathPrefix?: string;
}

const ETHERNET = '01';

const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);
const hardwareName = ({ mac }: PxeClient): string => `${ETHERNET}-${mac.replaceAll(':', '-')}`;

/** `::path` and `host::path` are TFTP paths as they stand. Any other goes after the prefix. */
function resolvePxePath(written: string, prefix: string, server = ''): string {
  if (isUrl(written)) return written;

  const [, host, path] = /^([^/:]*)::(.*)$/s.exec(written) ?? [];
  if (path !== undefined) return `tftp://${host || server}/${path}`;
  return prefix + written.replace(/^(\.?\/)+/, '');
}

function prefixOf({ pathPrefix, configFile = '', bootFile = '', server }: PxeClient): string {
  const written = pathPrefix ?? folderOf(isUrl(configFile) ? configFile : bootFile);
  const folder = written === '' || written.endsWith('/') ? written : `${written}/`;
  return isUrl(folder) ? folder : `tftp://${server}/${folder}`;
}

/** The URLs to try, most specific first. None if DHCP offered nothing to boot from. */
export function configCandidates(client: PxeClient): string[] {
  const { configFile, bootFile, pathPrefix, server, uuid, address } = client;
  if (!server && ![configFile, bootFile, pathPrefix].some((path) => path && isUrl(path))) return [];

  const prefix = prefixOf(client);
  if (configFile) return [resolvePxePath(configFile, prefix, server)];

  const hex = Buffer.from(address.split('.').map(Number)).toString('hex').toUpperCase();
  const subnets = [...hex].map((_digit, dropped) => hex.slice(0, hex.length - dropped));
  const names = [...(uuid ? [uuid] : []), hardwareName(client), ...subnets, 'default'];
  return names.map((name) => `${prefix}pxelinux.cfg/${name}`);
}

/** Parses the first config that the server has, and returns its URL. */
export async function scanPxe(
  scan: Scan<FileReader>,
  client: PxeClient,
): Promise<string | undefined> {
  const { address, server = '', gateway = '0.0.0.0', netmask } = client;
  const prefix = prefixOf(client);
  const systemArgs = [
    `ip=${address}:${server}:${gateway}:${netmask}`,
    `BOOTIF=${hardwareName(client)}`,
    client.uuid ? `SYSUUID=${client.uuid}` : '',
  ];
  const resolve = (written: string, folder?: string): string => {
    const base = folder ? resolvePxePath(folder.replace(/\/?$/, '/'), prefix, server) : prefix;
    return resolvePxePath(written, base, server);
  };

  for (const url of configCandidates(client)) {
    const text = await scan.text(url);
    // A server that fails, rather than lacks the file, would fail as slowly for every other name.
    if (text === undefined && scan.problems.length > 0) break;
    if (text === undefined) continue;

    scan.add(url, await parseSyslinux(scan, url, text, { resolve, systemArgs }));
    return url;
  }
  return undefined;
}
