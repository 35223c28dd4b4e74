import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addressOf, canonicalAddress, canonicalMac, octetsOf } from '../src/addresses.ts';
import { withChanges } from '../src/changes.ts';
import { readSettings, writeSettings } from '../src/network-file.ts';

const NOTHING = readSettings('');

const INTEGRATORS_FILE = `# Rack 12
[Match]
Name=eth*

[Network]
DHCP = true
LLDP=no
DNS=198.51.100.1
DNS=
DNS=192.0.2.53 \\
    2001:db8::53
Address=192.0.2.9/24
Gateway=192.0.2.1

[Address]
Address=2001:DB8:0::9/64
Label=service

[Route]
Destination=10.0.0.0/8
Gateway=192.0.2.2

[DHCPv4]
ClientIdentifier=mac
`;

describe("a link's file", () => {
  it('is written as networkd reads it', () => {
    const settings = {
      ...NOTHING,
      DHCP6: true,
      Addresses4: ['192.0.2.10/24'],
      Gateway4: '192.0.2.1',
      Gateway6: 'fe80::1',
      NameServers: ['192.0.2.53'],
      MACAddress: '02:00:00:00:00:01',
      MTU: 9000,
    };

    expect(writeSettings('eth0', settings, '').split('\n').slice(2).join('\n')).toBe(
      '[Match]\nName=eth0\n\n[Link]\nMACAddress=02:00:00:00:00:01\nMTUBytes=9000\n\n' +
        '[Network]\nDHCP=ipv6\nDNS=192.0.2.53\n\n[Address]\nAddress=192.0.2.10/24\n\n' +
        '[Route]\nGateway=192.0.2.1\n\n[Route]\nGateway=fe80::1\nGatewayOnLink=yes\n',
    );
  });

  it("is read as systemd reads an integrator's", () => {
    expect(readSettings(INTEGRATORS_FILE)).toEqual({
      ...NOTHING,
      DHCP4: true,
      DHCP6: true,
      Addresses4: ['192.0.2.9/24'],
      Addresses6: ['2001:db8::9/64'],
      Gateway4: '192.0.2.1',
      NameServers: ['192.0.2.53', '2001:db8::53'],
    });
  });

  it('is read with a byte-order mark and CRLF', () => {
    const saved = `\uFEFF${INTEGRATORS_FILE.replaceAll('\n', '\r\n')}`;
    expect(readSettings(saved)).toEqual(readSettings(INTEGRATORS_FILE));
  });

  it('keeps all that is not managed through a change', () => {
    const settings = { ...readSettings(INTEGRATORS_FILE), DHCP4: false, Gateway4: '' };
    const text = writeSettings('eth1', settings, INTEGRATORS_FILE);

    for (const kept of ['# Rack 12', 'LLDP=no', 'Label=service', 'ClientIdentifier=mac']) {
      expect(text).toContain(kept);
    }
    expect(text).toContain('[Route]\nDestination=10.0.0.0/8\nGateway=192.0.2.2\n');
    expect(text).toContain('[Match]\nName=eth1\n');
    expect(readSettings(text)).toEqual(settings);
    expect(writeSettings('eth1', settings, text)).toBe(text);
  });

  it('takes any text, and writes back the settings that it held', () => {
    const line = fc.oneof(
      fc.constantFrom(...INTEGRATORS_FILE.replaceAll('\\', '').split('\n')),
      fc.string().map((text) => text.replaceAll('\\', '')),
    );
    fc.assert(
      fc.property(fc.array(line, { maxLength: 40 }), (lines) => {
        const base = lines.join('\n');
        const settings = readSettings(base);
        expect(readSettings(writeSettings('eth0', settings, base))).toEqual(settings);
      }),
    );
  });
});

describe('addresses', () => {
  it.each([
    ['192.0.2.1', 'c0000201'],
    ['2001:db8::1', '20010db8000000000000000000000001'],
    ['fe80::', 'fe800000000000000000000000000000'],
  ])('%s is the bytes %s', (text, hex) => {
    expect(Buffer.from(octetsOf(text)).toString('hex')).toBe(hex);
    expect(addressOf([...Buffer.from(hex, 'hex')])).toBe(text);
  });

  it('have one spelling', () => {
    fc.assert(
      fc.property(fc.ipV6(), (text) => {
        const address = canonicalAddress(text) ?? '';
        expect(addressOf(octetsOf(address))).toBe(address);
      }),
    );
  });

  it.each(['02:AB:cd:00:00:01', '02-AB-CD-00-00-01', '02ab.cd00.0001', '02abcd000001'])(
    '%s is a MAC address',
    (text) => expect(canonicalMac(text)).toBe('02:ab:cd:00:00:01'),
  );
});

describe('a change', () => {
  it.each([
    [{ Addresses4: ['192.0.2.256/24'] }, 'is not an address with a prefix length'],
    [{ Addresses4: ['192.0.2.010/24'] }, 'is not an address with a prefix length'],
    [{ Addresses4: ['192.0.2.1'] }, 'such as 192.0.2.10/24'],
    [{ Addresses4: ['192.0.2.1/33'] }, 'is not an address with a prefix length'],
    [{ Addresses4: ['192.0.2.1/0'] }, 'is not an address with a prefix length'],
    [{ Addresses4: ['2001:db8::1/64'] }, 'is not an IPv4 address'],
    [{ Addresses4: ['192.0.2.255/24'] }, 'broadcast'],
    [{ Addresses4: ['192.0.2.0/24'] }, 'network'],
    [{ Addresses4: ['224.0.0.1/24'] }, 'multicast'],
    [{ Addresses4: ['127.0.0.2/8'] }, 'loopback'],
    [{ Addresses4: ['192.0.2.1/24', '192.0.2.1/25'] }, 'two prefix lengths'],
    [{ Addresses4: Array(17).fill('192.0.2.1/24') }, 'may have 16 items'],
    [{ Addresses6: ['ff02::1/64'] }, 'multicast'],
    [{ Addresses4: ['192.0.2.1/24'], Gateway4: '192.0.2.1' }, 'both'],
    [{ Gateway4: '192.0.2.1\nDHCP=yes' }, 'is not an IPv4 address'],
    [{ NameServers: ['dns.example'] }, 'is not an IPv4 address'],
    [{ NTPServers: ['time.example\n[Link]'] }, 'is not a host name'],
    [{ MACAddress: '01:00:5e:00:00:01' }, 'unicast'],
    [{ MACAddress: '00:00:00:00:00:00' }, 'unicast'],
    [{ MACAddress: '02:00:00:00:00' }, 'is not a MAC address'],
    [{ MTU: 500 }, 'from 1280 to 9216'],
  ])('to %j is refused', (changes, reason) => {
    expect(() => withChanges(NOTHING, changes)).toThrow(reason);
  });

  it('may use both ends of a point-to-point subnet', () => {
    const Addresses4 = ['192.0.2.0/31'];
    expect(withChanges(NOTHING, { Addresses4 }).Addresses4).toEqual(Addresses4);
  });
});
