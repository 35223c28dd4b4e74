// The parts of systemd-networkd's and systemd-hostnamed's D-Bus APIs that services use.

import { defineInterface, t } from '@pilotlight/bus';

export const NETWORKD_SERVICE = 'org.freedesktop.network1';
export const NETWORKD_PATH = '/org/freedesktop/network1';
export const NETWORKD_FOLDER = '/etc/systemd/network';

export const Networkd = defineInterface('org.freedesktop.network1.Manager', {
  methods: {
    /** A `NetworkdDescription` as JSON. */
    Describe: { out: t.string },
    Reload: {},
  },
});

/** An IP or MAC address as its bytes. */
export type Octets = readonly number[];

export interface NetworkdLink {
  Name: string;
  Type: string;
  /** The `.network` file that applies, if one does. */
  NetworkFile?: string;
  HardwareAddress?: Octets;
  MTU: number;
  CarrierState: string;
  Addresses?: { Address: Octets; PrefixLength: number; Scope: number; ConfigSource: string }[];
  Routes?: { DestinationPrefixLength: number; Gateway?: Octets }[];
  DNS?: { Address: Octets }[];
  NTP?: { Address?: Octets; Server?: string }[];
}

export interface NetworkdDescription {
  Interfaces?: NetworkdLink[];
}

export const HOSTNAMED_SERVICE = 'org.freedesktop.hostname1';
export const HOSTNAMED_PATH = '/org/freedesktop/hostname1';

export const Hostnamed = defineInterface('org.freedesktop.hostname1', {
  properties: { Hostname: t.string },
  methods: { SetStaticHostname: { in: { hostname: t.string, interactive: t.boolean } } },
});
