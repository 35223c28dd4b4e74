import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '@pilotlight/testing';
import { expect, test } from 'vitest';

const WATCHDOG = 'phosphor-watchdog@poweron.service';
const VIRTUAL_HOST = 'org.pilotlight.VirtualBoard /org/pilotlight/sim/host org.pilotlight.Sim.Host';

const hook = (name, ordering = '') => `[Unit]
${ordering}
StartLimitIntervalSec=0
[Service]
Type=oneshot
ExecStart=sh -c 'echo ${name} $(busctl get-property ${VIRTUAL_HOST} Powered | grep -c true) >>/order'
ExecStart=test ! -e /fail-${name}
`;

/** An integrator's units. Each writes its name, and whether the host had power, to /order. */
export const HOOK_FILES = {
  'etc/systemd/system/first.service': hook('first'),
  'etc/systemd/system/rails.service': hook('rails'),
  'etc/systemd/system/clocks.service': hook('clocks', 'After=rails.service'),
  'etc/systemd/system/late.service': hook('late'),
  'etc/systemd/system/parting.service': hook('parting'),
};

const HOOKS = [
  'obmc-host-start@0.target first.service',
  'obmc-chassis-poweron@0.target clocks.service rails.service',
  'obmc-host-startmin@0.target late.service',
  'obmc-chassis-poweroff@0.target parting.service',
];

export function powerTargetTests(current) {
  const hostState = () => current().state('Host', 'CurrentHostState');
  const isPowered = async () =>
    (await current().do(`busctl get-property ${VIRTUAL_HOST} Powered`)) === 'b true';
  const order = async () => (await current().do('sh -c', 'cat /order && rm /order')).split('\n');
  const failures = async () =>
    (await current().cli('logging list')).filter((entry) => /Target/.test(JSON.stringify(entry)));
  const untilIdle = () =>
    expect.poll(() => current().do('systemctl list-jobs --no-legend')).toBe('');

  test('systemctl powers the host on and off, and returns when that is done', async () => {
    const bmc = current();
    expect(await bmc.isActive(WATCHDOG)).toBe(false);

    await bmc.do('systemctl start obmc-host-start@0.target');
    expect([await hostState(), await isPowered()]).toEqual(['Running', true]);
    expect(await bmc.ipmitool('power status')).toBe('Chassis Power is on');
    for (const unit of [WATCHDOG, 'obmc-host-startmin@0.target', 'obmc-chassis-poweron@0.target']) {
      expect(await bmc.isActive(unit), unit).toBe(true);
    }

    await bmc.do('systemctl start obmc-host-reboot@0.target');
    expect(await bmc.cli('sim status')).toMatchObject({ powered: true, boots: 2 });

    await bmc.do('systemctl start obmc-host-shutdown@0.target');
    expect([await hostState(), await isPowered()]).toEqual(['Off', false]);
    expect(await bmc.isActive(WATCHDOG)).toBe(false);
    expect(await bmc.isActive('obmc-host-start@0.target')).toBe(false);
  });

  test("an integrator's units run once and in order, whichever way the request came", async () => {
    const bmc = current();
    for (const pair of HOOKS) await bmc.do(`systemctl add-requires ${pair}`);
    const expected = ['first 0', 'rails 0', 'clocks 0', 'late 1', 'parting 1'];

    await bmc.ipmitool('power on');
    await expect.poll(hostState).toBe('Running');
    await bmc.ipmitool('power off');
    await expect.poll(hostState).toBe('Off');
    expect(await order()).toEqual(expected);

    await bmc.do('systemctl start obmc-host-start@0.target');
    await bmc.do('systemctl start obmc-chassis-hard-poweroff@0.target');
    expect(await order()).toEqual(expected);
  });

  test.each([
    ['rails', 'systemctl start obmc-host-start@0.target', 'obmc-chassis-poweron@0.target'],
    ['first', 'systemctl start obmc-host-start@0.target', 'obmc-host-start@0.target'],
    ['first', 'obmcutil poweron --wait', 'obmc-host-start@0.target'],
    ['late', 'obmcutil poweron --wait', 'obmc-host-startmin@0.target'],
  ])('a failure of %s stops "%s", with one event', async (name, command, target) => {
    const bmc = current();
    await bmc.do('pilotlight logging delete --all');
    writeFiles(bmc.root, { [`fail-${name}`]: '' });

    expect((await bmc.run(...command.split(' '))).code).toBe(1);
    await expect.poll(failures).not.toEqual([]);
    await expect.poll(hostState).toBe('Off');
    await untilIdle();
    rmSync(join(bmc.root, `fail-${name}`));

    expect(await isPowered()).toBe(false);
    expect((await failures()).map((entry) => JSON.stringify(entry))).toEqual([
      expect.stringContaining(target),
    ]);
  });

  test('a failing unit does not keep the power from going off', async () => {
    const bmc = current();
    await bmc.do('obmcutil poweron --wait');
    writeFiles(bmc.root, { 'fail-parting': '' });
    await bmc.ipmitool('power off');

    await expect.poll(hostState).toBe('Off');
    await untilIdle();
    expect(await isPowered()).toBe(false);
    await bmc.do('sh -c', 'rm -r /etc/systemd/system/obmc-*.requires && systemctl daemon-reload');
  });
}
