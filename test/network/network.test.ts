import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Delete } from '@pilotlight/interfaces/common';
import {
  EthernetInterface,
  IpAddress,
  IpCreate,
  MacAddress,
  NETWORK_PATH,
} from '@pilotlight/interfaces/network';
import { output, TestBmc } from '@pilotlight/testing';
import { expect, it } from 'vitest';

const ETH0 = `${NETWORK_PATH}/eth0`;

const fileOf = (bmc) => join(bmc.stateDir, 'network', '00-bmc-eth0.network');
const shown = async (bmc) => JSON.parse(await output(bmc.cli('network', 'show', '--json')));

async function lanPrint(bmc) {
  const { code, stdout, stderr } = await bmc.ipmitool('lan', 'print');
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return Object.fromEntries(stdout.split('\n').map((line) => line.split(/\s+: /)));
}

it('is set by ipmitool, seen by all, and kept over SIGKILL', async () => {
  const bmc = await TestBmc.start();
  expect(await lanPrint(bmc)).toMatchObject({
    'IP Address Source': 'DHCP Address',
    'IP Address': '127.0.0.1',
    'Subnet Mask': '255.0.0.0',
    'MAC Address': await bmc.mapper.client(MacAddress, ETH0).get('MACAddress'),
    '802.1q VLAN ID': 'Disabled',
    'RMCP+ Cipher Suites': expect.stringMatching(/^(3,17|17,3)$/),
  });
  expect(existsSync(fileOf(bmc))).toBe(false);

  for (const setting of [
    'ipsrc static',
    'ipaddr 192.0.2.10',
    'netmask 255.255.255.128',
    'defgw ipaddr 192.0.2.1',
    'macaddr 02:00:00:00:00:2a',
  ]) {
    await output(bmc.ipmitool('lan', 'set', '1', ...setting.split(' ')));
  }
  await output(bmc.cli('network', 'hostname', 'rack12-bmc'));

  await bmc.up.stop('SIGKILL');
  const again = await TestBmc.start({ stateDir: bmc.stateDir });
  expect(await lanPrint(again)).toMatchObject({
    'IP Address Source': 'Static Address',
    'IP Address': '192.0.2.10',
    'Subnet Mask': '255.255.255.128',
    'Default Gateway IP': '192.0.2.1',
    'MAC Address': '02:00:00:00:00:2a',
  });
  expect(await shown(again)).toMatchObject({
    hostName: 'rack12-bmc',
    links: [{ addresses: [{ address: '192.0.2.10/25', origin: 'Static' }] }],
  });
  expect(await output(again.freeipmi('ipmi-config', '--checkout', '-S', 'Lan_Conf'))).toMatch(
    /IP_Address +192\.0\.2\.10/,
  );

  await output(again.ipmitool('lan', 'set', '1', 'ipsrc', 'dhcp'));
  expect((await shown(again)).links[0]).toMatchObject({
    addresses: [{ address: '127.0.0.1/8', origin: 'DHCP' }],
    gateways: [],
  });
});

it('refuses a bad value at every door, and changes nothing', async () => {
  const bmc = await TestBmc.start();
  const refusal = async (...data) =>
    (await bmc.ipmitool('raw', '0x0c', '1', ...data.map(String))).stderr.match(/rsp=(\w+)/)?.[1];

  expect(await refusal(1, 3, 192, 0, 2, 10)).toBe('0xd5');
  const settings = ['--dhcp', 'none', '--address', '192.0.2.10/24', '--gateway', '192.0.2.1'];
  await output(bmc.cli('network', 'set', 'eth0', ...settings));
  const before = [readFileSync(fileOf(bmc), 'utf8'), await shown(bmc)];

  expect(await refusal(1, 3, 224, 0, 0, 1)).toBe('0xcc');
  expect(await refusal(1, 3, 192, 0, 2, 255)).toBe('0xcc');
  expect(await refusal(1, 3, 192, 0, 2)).toBe('0xc7');
  expect(await refusal(1, 6, 255, 0, 255, 0)).toBe('0xcc');
  expect(await refusal(1, 5, 1, 0, 0, 0, 0, 1)).toBe('0xcc');
  expect(await refusal(1, 20, 5, 0x80)).toBe('0xcc');
  expect(await refusal(1, 22, 1)).toBe('0x82');
  expect(await refusal(1, 16, 1)).toBe('0x80');
  expect(await refusal(2, 3, 192, 0, 2, 11)).toBe('0xcc');

  expect(await bmc.cli('network', 'set', 'eth0', '--mtu', '9000', '--dns', '8.8.8')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('"8.8.8" is not an IPv4 address'),
  });
  expect((await bmc.cli('network', 'set', 'eth9', '--dhcp', 'v4')).stderr).toContain('are: eth0');
  expect((await bmc.cli('network', 'hostname', 'two words')).code).toBe(1);
  const put = await bmc.http('PUT', `${ETH0}/attr/DefaultGateway`, { data: '300.1.1.1' });
  expect(put.status).toBeGreaterThanOrEqual(400);

  expect([readFileSync(fileOf(bmc), 'utf8'), await shown(bmc)]).toEqual(before);
});

it("creates and deletes addresses through upstream's interfaces", async () => {
  const { mapper } = await TestBmc.start();
  const link = mapper.client(EthernetInterface, ETH0);

  const path = await mapper.client(IpCreate, ETH0).call('IP', {
    ProtocolType: 'IPv6',
    Address: '2001:DB8:0::10',
    PrefixLength: 64,
    Gateway: '2001:db8::1',
  });
  expect(await mapper.client(IpAddress, path).getAll()).toEqual({
    Type: 'IPv6',
    Address: '2001:db8::10',
    PrefixLength: 64,
    Gateway: '2001:db8::1',
    Origin: 'Static',
  });
  expect(await mapper.subtreePaths(ETH0, [Delete])).toEqual([path]);

  await link.set('DefaultGateway6', '2001:DB8::1');
  await link.set('StaticNameServers', ['192.0.2.53']);
  await link.set('DHCPEnabled', 'none');
  await mapper.client(Delete, path).call('Delete');

  expect(await link.getAll()).toMatchObject({
    DefaultGateway6: '2001:db8::1',
    Nameservers: ['192.0.2.53'],
    DHCP4: false,
  });
  expect(await mapper.subtreePaths(ETH0, [IpAddress])).toEqual([]);
  await expect(link.set('DHCPEnabled', 'v6stateless')).rejects.toThrow('not supported');
});
