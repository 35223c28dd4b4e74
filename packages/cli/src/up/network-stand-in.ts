import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Bus, Served } from '@pilotlight/bus';
import {
  HOSTNAMED_PATH,
  HOSTNAMED_SERVICE,
  Hostnamed,
  NETWORKD_FOLDER,
  NETWORKD_PATH,
  NETWORKD_SERVICE,
  Networkd,
  type NetworkdDescription,
  type NetworkdLink,
} from '@pilotlight/interfaces/networkd';
import { canonicalAddress, macOctets, octetsOf, parseCidr } from '@pilotlight/network/addresses';
import { fileNameOf, readSettings } from '@pilotlight/network/network-file';
import { type Site, writeFileDurably } from '@pilotlight/service';

const LINK = 'eth0';
const DEFAULT_HOST_NAME = 'pilotlight';
const DEFAULT_MTU = 1500;
const LOCALLY_ADMINISTERED = 0x02;
const SCOPE_GLOBAL = 0;

const OWN_FILE = join(NETWORKD_FOLDER, fileNameOf(LINK));
const IMAGE_FILE = '/usr/lib/systemd/network/80-wired.network';
const IMAGE_SETTINGS = `[Match]\nName=${LINK}\n\n[Network]\nDHCP=ipv4\n`;

/** DHCP gives the address at which the BMC really answers, so what reads it in band can use it. */
function leaseFor(bind: string): string {
  const isSpecific = /^(?!0\.|127\.)[\d.]+$/.test(bind);
  return isSpecific ? `${bind}/24` : `${bind.startsWith('127.') ? bind : '127.0.0.1'}/8`;
}

/** The real daemons, too, pass over a file that they cannot read. */
function textOf(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return undefined;
  }
}

/**
 * Answers for systemd-networkd and systemd-hostnamed on the private bus. The one link is the
 * virtual board's: it takes on what its file says, and this machine's network is never touched.
 */
export class NetworkStandIn {
  static readonly busNames = [NETWORKD_SERVICE, HOSTNAMED_SERVICE];

  readonly #folder: string;
  readonly #hostnamed: Served<typeof Hostnamed>;
  #description: NetworkdDescription = {};

  constructor(
    bus: Bus,
    private readonly site: Site,
    private readonly bind: string,
  ) {
    // The machine's other files go with the process; these must last, so they are in the state.
    this.#folder = join(site.stateDir, 'network');
    for (const path of [NETWORKD_FOLDER, IMAGE_FILE]) {
      mkdirSync(dirname(join(site.root, path)), { recursive: true });
    }
    symlinkSync(this.#folder, join(site.root, NETWORKD_FOLDER));
    writeFileSync(join(site.root, IMAGE_FILE), IMAGE_SETTINGS);

    bus.serve(NETWORKD_PATH, Networkd, {
      methods: { Describe: () => JSON.stringify(this.#description), Reload: () => this.#reload() },
    });
    this.#hostnamed = bus.serve(HOSTNAMED_PATH, Hostnamed, {
      values: { Hostname: DEFAULT_HOST_NAME },
      methods: {
        SetStaticHostname: async ({ hostname }) => {
          await writeFileDurably(join(this.#folder, 'hostname'), `${hostname}\n`);
          this.#hostnamed.update({ Hostname: hostname });
        },
      },
    });
  }

  /** Reads the files afresh, as the real daemons do when the BMC starts. */
  boot(): void {
    try {
      mkdirSync(this.#folder, { recursive: true });
    } catch {
      // A full or read-only disk must not stop the start. A later change will report it.
    }

    const stored = textOf(join(this.#folder, 'hostname'))?.match(/^[\w.-]+$/m)?.[0];
    this.#hostnamed.update({ Hostname: stored || DEFAULT_HOST_NAME });
    this.#reload();
  }

  #reload(): void {
    const { root, stateDir } = this.site;
    const own = textOf(join(root, OWN_FILE));
    const file = own === undefined ? IMAGE_FILE : OWN_FILE;
    const settings = readSettings(own ?? IMAGE_SETTINGS);

    const addresses = (texts: readonly string[], ConfigSource: string): NetworkdLink['Addresses'] =>
      texts
        .flatMap((text) => parseCidr(text) ?? [])
        .map(({ address, prefixLength }) => ({
          Address: octetsOf(address),
          PrefixLength: prefixLength,
          Scope: SCOPE_GLOBAL,
          ConfigSource,
        }));
    const ownMac = createHash('sha256').update(stateDir).digest().subarray(0, 5);

    const link: NetworkdLink = {
      Name: LINK,
      Type: 'ether',
      NetworkFile: file,
      CarrierState: 'carrier',
      MTU: settings.MTU || DEFAULT_MTU,
      HardwareAddress: settings.MACAddress
        ? macOctets(settings.MACAddress)
        : [LOCALLY_ADMINISTERED, ...ownMac],
      Addresses: [
        addresses([...settings.Addresses4, ...settings.Addresses6], 'static'),
        addresses(settings.DHCP4 ? [leaseFor(this.bind)] : [], 'DHCPv4'),
      ].flatMap((list) => list ?? []),
      DNS: settings.NameServers.flatMap((text) => canonicalAddress(text) ?? []).map((address) => ({
        Address: octetsOf(address),
      })),
      NTP: settings.NTPServers.map((Server) => ({ Server })),
    };
    this.#description = { Interfaces: [link] };
  }
}
