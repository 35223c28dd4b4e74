// One file, because two containers cannot share this process's control group at the same time.

import { lacksRoot, writeFiles } from '@pilotlight/testing';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { BOOT_LIMIT_MS, Container } from './container.ts';
import { legacyApiTests } from './legacy-api.ts';
import { HOOK_FILES, powerTargetTests } from './power-targets.ts';
import { serviceTests, serviceUnits } from './services.ts';

vi.setConfig({ testTimeout: 2 * BOOT_LIMIT_MS, hookTimeout: 2 * BOOT_LIMIT_MS });

const WORST_EXPOSURE = 3.0;

async function update(bmc, version) {
  writeFiles(bmc.root, { 'image-bmc': `The image of ${version}\n` });
  await bmc.do(`pilotlight firmware pack /image-bmc --output /update.tar --version ${version}`);
  await bmc.do('pilotlight firmware update /update.tar');

  await bmc.halt();
  await bmc.start();
}

const runningVersion = async (bmc) =>
  (await bmc.http('GET', '/redfish/v1/Managers/bmc')).FirmwareVersion;

describe.skipIf(lacksRoot).each(['dbus-daemon', 'dbus-broker'])('under systemd with %s', (bus) => {
  let bmc;
  beforeAll(async () => {
    bmc = await Container.boot({ bus, files: HOOK_FILES });
    return () => bmc.halt();
  });

  test('every service starts at its first try, and the BMC is ready', async () => {
    expect(await bmc.do('systemctl show --value -p ExecStart dbus.service')).toContain(bus);
    expect(await bmc.journal('--priority=warning', '--unit=*openbmc*', '--quiet')).toBe('');
    expect(await bmc.do('systemctl list-units --failed --no-legend')).toBe('');
    await expect.poll(() => bmc.state('BMC', 'CurrentBMCState')).toBe('Ready');

    await bmc.do('systemctl start mapper-wait@-xyz-openbmc_project-state-host0.service');
    expect(await bmc.ipmitool('mc info')).toContain('Device Available          : yes');
  });

  powerTargetTests(() => bmc);

  test('a host that hangs in its boot times out and is quiesced', async () => {
    await bmc.do(
      'sed -i s/^TIMEOUT_IN_MSEC=.*/TIMEOUT_IN_MSEC=500/ /etc/default/obmc/watchdog/poweron',
    );
    await bmc.do('pilotlight settings set auto-reboot=false');
    await bmc.do('pilotlight sim hang boot');
    await bmc.do('obmcutil poweron');

    await expect.poll(() => bmc.state('Host', 'CurrentHostState')).toBe('Quiesced');
    await expect.poll(() => bmc.isActive('obmc-host-quiesce@0.target')).toBe(true);
    await expect.poll(() => bmc.isActive('phosphor-watchdog@poweron.service')).toBe(false);
    await expect.poll(() => bmc.journal()).toContain('Reached target obmc-host-timeout@0.target');
    await expect.poll(() => bmc.do('pilotlight logging list')).toContain('Watchdog.Error.Timeout');

    await bmc.do('sed -i s/=500/=60000/ /etc/default/obmc/watchdog/poweron');
    await bmc.do('pilotlight sim recover');
    await bmc.do('systemctl start obmc-chassis-hard-poweroff@0.target');
  });

  test("ipmitool changes the address of the container's own link", async () => {
    const link = () => bmc.do('ip -oneline address show dev eth0 scope global');
    expect(await bmc.ipmitool('lan print')).toMatch(/IP Address +: 192\.0\.2\.2\n/);

    await bmc.ipmitool('lan set 1 ipaddr 198.51.100.7');
    await bmc.ipmitool('lan set 1 netmask 255.255.255.192');
    expect((await link()).match(/inet \S+/g)).toEqual(['inet 198.51.100.7/26']);

    await bmc.ipmitool('lan set 1 defgw ipaddr 198.51.100.1');
    await bmc.ipmitool('lan set 1 macaddr 02:00:00:00:00:2a');
    await bmc.do('pilotlight network hostname rack12-bmc');
    await expect.poll(() => bmc.do('ip route show default')).toContain('via 198.51.100.1 dev eth0');
    expect(await bmc.do('ip link show eth0')).toContain('02:00:00:00:00:2a');
    expect(await bmc.do('uname -n')).toBe('rack12-bmc');
    expect(await bmc.do('cat /etc/systemd/network/00-bmc-eth0.network')).toContain('LLDP=no');
  });

  legacyApiTests(() => bmc);
  serviceTests(() => bmc);

  test('systemd-analyze finds no fault, and little exposure', async () => {
    const units = (await bmc.do('ls /installed/lib/systemd/system'))
      .split('\n')
      .filter((name) => /\.(service|target)$/.test(name))
      .map((name) => name.replace('@.', '@0.'));
    expect(await bmc.run('systemd-analyze', 'verify', '--man=no', ...units)).toEqual({
      code: 0,
      stdout: '',
      stderr: '',
    });

    const ratings = JSON.parse(await bmc.do('systemd-analyze security --json=short'));
    for (const { unit } of [...(await serviceUnits(bmc)), { unit: 'pilotlight.service' }]) {
      const exposure = ratings.find((rating) => rating.unit === unit)?.exposure;
      expect(Number(exposure), unit).toBeLessThanOrEqual(WORST_EXPOSURE);
    }
  });

  test('an update is what runs after the next start', async () => {
    await update(bmc, 'v2.0');
    await expect.poll(() => runningVersion(bmc)).toBe('v2.0');
  });
});

describe.skipIf(lacksRoot)('as a single process under systemd', () => {
  test('it powers the host, takes an update, and hands its state to the separate units', async () => {
    const bmc = await Container.boot({ unit: 'pilotlight.service' });
    await bmc.do('systemctl start obmc-host-start@0.target');
    await bmc.ipmitool('chassis bootdev pxe options=persistent');
    await bmc.ipmitool('lan set 1 ipaddr 192.0.2.3');
    expect(await bmc.do('pgrep --count --exact node')).toBe('2');

    await bmc.do('systemctl restart pilotlight.service');
    expect(await bmc.cli('sim status')).toMatchObject({ powered: true, boots: 1 });
    await update(bmc, 'v3.0');
    await expect.poll(() => runningVersion(bmc)).toBe('v3.0');
    const bootFlags = () => bmc.ipmitool('chassis bootparam get 5');

    await bmc.do('systemctl start pilotlight.target');
    expect(await bmc.isActive('pilotlight.service')).toBe(false);
    await expect.poll(bootFlags).toContain('Force PXE');

    await bmc.do('systemctl start pilotlight.service');
    await expect.poll(bootFlags).toContain('Force PXE');
    await bmc.ipmitool('chassis bootdev disk options=persistent');
    await bmc.do('systemctl start pilotlight.target');
    await expect.poll(bootFlags).toContain('default Hard-Drive');
  });
});
