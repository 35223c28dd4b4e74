import { join } from 'node:path';
import { output, PASSWORD, TestBmc, tempDir } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import { cli, events, ipmi, quickBoard, truth, untilBooted, untilHostIs } from './machine.ts';

const STATE = 'xyz.openbmc_project.State';
const HOST = '/xyz/openbmc_project/state/host0';
const CHASSIS = '/xyz/openbmc_project/state/chassis0';

async function views(bmc: TestBmc) {
  const property = [`${STATE}.Host`, HOST, `${STATE}.Host`, 'CurrentHostState'];
  return {
    ipmitool: await ipmi(bmc, 'power status'),
    freeipmi: await output(bmc.freeipmi('ipmi-chassis', '--get-chassis-status')),
    busctl: await output(bmc.busctl('get-property', ...property)),
    rest: (await bmc.http('GET', `${CHASSIS}/attr/CurrentPowerState`)).body.data,
    cli: await cli(bmc, 'state hoststate'),
  };
}

const agreeing = (power: string, host: string) => ({
  ipmitool: `Chassis Power is ${power.toLowerCase()}\n`,
  freeipmi: expect.stringMatching(new RegExp(`System Power +: ${power.toLowerCase()}`)),
  busctl: `s "${STATE}.Host.HostState.${host}"\n`,
  rest: `${STATE}.Chassis.PowerState.${power}`,
  cli: `CurrentHostState    : ${STATE}.Host.HostState.${host}\n`,
});

test('the demo board boots from the network once and from disk the next time', async () => {
  const bmc = await TestBmc.start();
  expect(await views(bmc)).toEqual(agreeing('Off', 'Off'));

  await ipmi(bmc, 'chassis bootdev pxe');
  await ipmi(bmc, '-C 3 power on');
  await untilBooted(bmc, 1);
  expect(await cli(bmc, 'sim status')).toMatch(/Booted from +network/);
  expect(await views(bmc)).toEqual(agreeing('On', 'Running'));
  expect(await ipmi(bmc, 'chassis bootparam get 5')).toContain('Boot Flag Invalid');
  expect(await ipmi(bmc, 'mc watchdog get')).toMatch(/Timer Is: +Stopped/);

  await ipmi(bmc, '-C 17 power cycle');
  await untilBooted(bmc, 2);
  expect(JSON.parse(await cli(bmc, 'sim status --json'))).toEqual({
    powered: true,
    phase: 'running',
    bootedFrom: 'disk',
    boots: 2,
    faults: [],
  });

  await output(bmc.freeipmi('ipmi-chassis', '--chassis-control=SOFT-SHUTDOWN'));
  await untilHostIs(bmc, 'Off');
  expect(await views(bmc)).toEqual(agreeing('Off', 'Off'));
  expect(await events(bmc)).toEqual([]);
});

test('a persistent override and the restore policy survive SIGKILL', async () => {
  const args = quickBoard();
  const first = await TestBmc.start({ args });
  await ipmi(first, 'chassis bootdev pxe options=persistent');
  await ipmi(first, 'chassis policy previous');
  await output(first.freeipmi('ipmi-chassis', '--chassis-control=POWER-UP'));
  await first.up.stop('SIGKILL');

  const bmc = await TestBmc.start({ args, stateDir: first.stateDir });
  await untilBooted(bmc, 1);
  expect(await ipmi(bmc, 'chassis restart_cause')).toMatch(/restore-previous/);

  await ipmi(bmc, 'power reset');
  await untilBooted(bmc, 2);
  expect(await truth(bmc).get('BootedFrom')).toBe('network');
});

test('the last boot device chosen wins, and setup waits for a person', async () => {
  const bmc = await TestBmc.start({ args: quickBoard() });
  await ipmi(bmc, 'chassis bootdev cdrom');
  await ipmi(bmc, 'raw 0x00 0x08 0x05 0x80 0x18 0 0 0');
  await ipmi(bmc, 'power on');

  await expect
    .poll(() => truth(bmc).getAll())
    .toMatchObject({ Phase: 'Setup', BootedFrom: 'setup' });
  expect(await cli(bmc, 'state bootprogress')).toContain('SystemSetup');
  expect(await ipmi(bmc, 'mc watchdog get')).toMatch(/Timer Is: +Stopped/);
});

test('curl with a cookie jar powers the host on, reboots it, and powers it off both ways', async () => {
  const bmc = await TestBmc.start({ args: quickBoard() });
  const jar = join(tempDir(), 'cjar');
  const curl = async (method: string, path: string, data: unknown) => {
    const options = ['-c', jar, '-b', jar, '-H', 'Content-Type: application/json', '-X', method];
    const reply = bmc.curl(...options, '-d', JSON.stringify({ data }), bmc.endpoints.https + path);
    expect(JSON.parse(await output(reply))).toMatchObject({ status: 'ok' });
  };
  const request = (transition: string) =>
    curl('PUT', `${HOST}/attr/RequestedHostTransition`, `${STATE}.Host.Transition.${transition}`);
  await curl('POST', '/login', ['root', PASSWORD]);

  await request('On');
  await untilBooted(bmc, 1);
  await request('Reboot');
  await untilBooted(bmc, 2);
  await request('Off');
  await untilHostIs(bmc, 'Off');
  expect(await truth(bmc).get('Powered')).toBe(false);

  // Only a hard power off gets the better of this host.
  await truth(bmc).call('AddFault', { fault: 'IgnoreSoftOff' });
  await request('On');
  await untilBooted(bmc, 3);
  await curl('PUT', `${CHASSIS}/attr/RequestedPowerTransition`, `${STATE}.Chassis.Transition.Off`);
  await untilHostIs(bmc, 'Off');
  expect(await truth(bmc).get('Powered')).toBe(false);
  expect(await events(bmc)).toEqual([]);
});
