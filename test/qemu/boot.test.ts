// What boots, with guests so small that a boot takes a second.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unpackedPackages } from '@pilotlight/guest-image';
import { output, PASSWORD, run, tempDir } from '@pilotlight/testing';
import { beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { cli, ipmi, truth } from '../power/machine.ts';
import { RESET, SYSTEM, serve } from '../redfish/support.ts';
import { bootableIso, bootSector, qemuOf, startGuest, TEST_LIMIT_MS, untilOff } from './support.ts';

vi.setConfig({ testTimeout: TEST_LIMIT_MS, hookTimeout: TEST_LIMIT_MS });

const PYTHON = '/usr/bin/python3';
const MIB = 1024 * 1024;

let bmc;
let screen;
let iso;

beforeAll(async () => {
  const files = tempDir({
    'system, disk.img': bootSector('disk', 4 * MIB),
    'data.img': Buffer.alloc(MIB),
    'pxe.0': bootSector('network'),
  });
  iso = await bootableIso('installer');
  ({ bmc, screen } = await startGuest([
    '--memory=256',
    '--cpus=2',
    `--disk=${files}/system, disk.img`,
    `--disk=${files}/data.img`,
    `--netdev=user,restrict=on,tftp=${files},bootfile=pxe.0,mac=52:54:00:aa:bb:cc`,
  ]));
});

beforeEach(async () => {
  await bmc.http('POST', RESET, { ResetType: 'ForceOff' });
  await bmc.http('POST', `${SYSTEM}/VirtualMedia/CD/Actions/VirtualMedia.EjectMedia`, {});
  await bmc.http('PATCH', SYSTEM, {
    Boot: { BootSourceOverrideEnabled: 'Disabled', BootSourceOverrideMode: 'Legacy' },
  });
  await untilOff(bmc);
});

const booted = async () => /(\w+)$/.exec(await screen.next(/Booted \w+\r/))?.[1];
const bootSettings = async () => (await bmc.http('GET', SYSTEM)).body.Boot;

async function afterPower(action) {
  await ipmi(bmc, `chassis power ${action}`);
  return booted();
}

test('inserted media boot only when the override says so, and then once', async () => {
  await cli(bmc, `virtual-media insert ${iso}`);
  expect(await afterPower('on')).toBe('disk');

  await ipmi(bmc, 'chassis bootdev cdrom');
  expect(await afterPower('reset')).toBe('installer');
  expect(await truth(bmc).get('BootedFrom')).toBe('cdrom');
  expect((await bootSettings()).BootSourceOverrideEnabled).toBe('Disabled');
  expect(await afterPower('reset')).toBe('disk');
});

test('a persistent override lasts, and with the medium gone the disk boots', async () => {
  await cli(bmc, `virtual-media insert ${iso}`);
  await ipmi(bmc, 'chassis bootdev cdrom options=persistent');
  expect(await afterPower('on')).toBe('installer');
  expect(await afterPower('reset')).toBe('installer');

  await cli(bmc, 'state powercycle --wait');
  expect(await booted()).toBe('installer');

  await cli(bmc, 'virtual-media eject');
  expect(await afterPower('reset')).toBe('disk');
  expect((await bootSettings()).BootSourceOverrideEnabled).toBe('Continuous');
});

test('pxe boots from the network', async () => {
  await ipmi(bmc, 'chassis bootdev pxe');
  expect(await afterPower('on')).toBe('network');
});

test("bios waits in SeaBIOS's menu, which takes keys", async () => {
  await ipmi(bmc, 'chassis bootdev bios');
  await ipmi(bmc, 'chassis power on');
  await screen.next(/Select boot device.*\d\. iPXE/s);
  expect(await truth(bmc).get('Phase')).toBe('Setup');

  await screen.type('1');
  expect(await booted()).toBe('disk');
});

test('efiboot starts OVMF, here into its setup', async () => {
  await ipmi(bmc, 'chassis bootdev bios options=efiboot');
  await ipmi(bmc, 'chassis power on');

  expect(await screen.next(/Boot Maintenance Manager/)).not.toContain('SeaBIOS');
  expect((await bootSettings()).BootSourceOverrideMode).toBe('UEFI');
});

test('fence_ipmilan returns from a fence only when QEMU has gone', async () => {
  const agents = await unpackedPackages(['fence-agents']);
  const login = `-P -a 127.0.0.1 -u ${bmc.endpoints.ipmiPort} -l root -p ${PASSWORD}`.split(' ');
  const fence = (action) =>
    run(
      PYTHON,
      [join(agents, 'usr/sbin/fence_ipmilan'), ...login, '--power-wait=0', '-o', action],
      {
        env: { PYTHONPATH: join(agents, 'usr/share/fence') },
      },
    );

  expect(await output(fence('on'))).toContain('Powered ON');
  expect(await booted()).toBe('disk');
  const [first] = qemuOf(bmc);

  expect(await output(fence('reboot'))).toContain('Rebooted');
  expect(await booted()).toBe('disk');
  expect(qemuOf(bmc)).toHaveLength(1);
  expect(qemuOf(bmc)).not.toContain(first);

  expect(await output(fence('off'))).toContain('Powered OFF');
  expect(qemuOf(bmc)).toEqual([]);
});

test("sushy takes Ironic's steps to deploy a node", async () => {
  const images = await serve((_, response) => response.end(readFileSync(iso)));
  const script = join(import.meta.dirname, 'deploy.py');
  const env = { REQUESTS_CA_BUNDLE: undefined, CURL_CA_BUNDLE: undefined, no_proxy: '*' };
  const step = async (...args) =>
    JSON.parse(
      await output(run(PYTHON, [script, bmc.endpoints.https, PASSWORD, ...args], { env })),
    );

  expect(await step('inspect')).toEqual({
    power: 'Off',
    bootMode: 'Legacy',
    architecture: 'x86',
    threads: 2,
    memoryGiB: 0.25,
    diskBytes: [4 * MIB, MIB],
    macs: ['52:54:00:aa:bb:cc'],
  });

  expect(await step('deploy', `${images}/agent.iso`)).toEqual({ power: 'On', inserted: true });
  expect(await booted()).toBe('installer');

  expect(await step('finish')).toEqual({ power: 'On', inserted: false });
  expect(await booted()).toBe('disk');
});

test('a QEMU that is killed is a host that is off, and can be powered on again', async () => {
  expect(await afterPower('on')).toBe('disk');
  process.kill(qemuOf(bmc)[0], 'SIGKILL');
  await untilOff(bmc);

  expect(bmc.up.stderr).toContain('The host is off: QEMU: it was ended by SIGKILL');
  expect(await afterPower('on')).toBe('disk');
});

test('a fault from the simulator stops the guest, and the BMC boots it again', async () => {
  expect(await afterPower('on')).toBe('disk');
  await cli(bmc, 'sim crash');
  expect(await booted()).toBe('disk');
});
