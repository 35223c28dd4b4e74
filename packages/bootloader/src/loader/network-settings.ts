// `petitboot,network`: items such as `MAC,dhcp`, `MAC,ignore`, `MAC,static,ADDRESS/N,GATEWAY,URL`
// and `dns,ADDRESS,ADDRESS`, with spaces between.

import { words } from '../formats/scan.ts';
import { isUrl } from '../location.ts';

export type InterfaceSettings = { mac: string } & (
  | { method: 'dhcp' | 'ignore' }
  | { method: 'static'; address: string; gateway: string; url: string }
);

export interface NetworkSettings {
  /** With none, every interface uses DHCP. With any, the others are left alone. */
  interfaces: InterfaceSettings[];
  dns: string[];
}

const isIpv4 = (text: string): boolean =>
  /^(\d{1,3}\.){3}\d{1,3}$/.test(text) && text.split('.').every((part) => Number(part) < 256);

function checkedAddress(text: string): string {
  if (!isIpv4(text)) throw new Error(`"${text}" is not an IPv4 address`);
  return text;
}

function parseInterface(item: string): InterfaceSettings {
  const [written = '', method, address = '', gateway = '', ...urlParts] = item.split(',');
  const mac = written.toLowerCase();
  if (!/^([\da-f]{2}:){5}[\da-f]{2}$/.test(mac)) throw new Error(`"${mac}" is not a MAC address`);
  if (method === 'dhcp' || method === 'ignore') return { mac, method };
  if (method !== 'static') throw new Error(`expected dhcp, static or ignore after ${mac}`);

  const [, host = '', prefix] = /^(.*)\/(\d+)$/.exec(address) ?? [];
  if (!isIpv4(host) || Number(prefix) > 32) {
    throw new Error(`"${address}" is not an address such as 192.0.2.5/24`);
  }
  const url = urlParts.join(',');
  if (url && !isUrl(url)) throw new Error(`"${url}" is not a URL`);
  return { mac, method, address, gateway: gateway && checkedAddress(gateway), url };
}

export function parseNetworkSettings(text: string): NetworkSettings {
  const settings: NetworkSettings = { interfaces: [], dns: [] };
  for (const item of words(text)) {
    if (item.startsWith('dns,')) settings.dns.push(...item.split(',').slice(1).map(checkedAddress));
    else settings.interfaces.push(parseInterface(item));
  }
  return settings;
}

export function formatNetworkSettings({ interfaces, dns }: NetworkSettings): string {
  const items = interfaces.map((one) =>
    one.method === 'static'
      ? [one.mac, one.method, one.address, one.gateway, one.url]
      : [one.mac, one.method],
  );
  if (dns.length > 0) items.push(['dns', ...dns]);
  return items.map((fields) => fields.join(',').replace(/,+$/, '')).join(' ');
}
