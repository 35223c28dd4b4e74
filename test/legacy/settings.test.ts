import { Properties } from '@pilotlight/bus';
import { beforeAll, expect, test } from 'vitest';
import { ipmi, truth, untilBooted } from '../power/machine.ts';
import { OLD, startBoth } from './support.ts';

let bmc;
let old;
let today;

beforeAll(async () => {
  ({ bmc, old, today } = await startBoth());
});

const get = (name) => old.get(`settings/host0/attr/${name}`);
const set = (name, value) => old.set('settings/host0', name, value);

test('boot_flags 8014000000 is CD/DVD to ipmitool, and the reverse', async () => {
  await set('boot_flags', '8014000000');
  expect(await ipmi(bmc, 'chassis bootparam get 5')).toMatch(/data: 8014000000.*from CD\/DVD/s);

  await set('boot_flags', '0000000000');
  await ipmi(bmc, 'chassis bootdev cdrom');
  expect(await get('boot_flags')).toBe('8014000000');
  expect(await get('boot_policy')).toBe('ONETIME');
});

test.each(['0000000000', '0014000000', '0000000001', 'C008000000', 'E0A7410A03', 'A03C000000'])(
  'boot_flags %s is the bytes of parameter 5, both ways',
  async (flags) => {
    await set('boot_flags', flags.toLowerCase());
    const raw = await ipmi(bmc, 'raw 0 9 5 0 0');
    expect(raw.replace(/\s/g, '').toUpperCase()).toBe(`0105${flags}`);

    await set('boot_flags', '8004000000');
    await ipmi(bmc, `raw 0 8 5${flags.replace(/../g, ' 0x$&')}`);
    expect(await get('boot_flags')).toBe(flags);
  },
);

test.each(['', '14000000', '80140000000', '80140000zz', 'Network', '8014000000\n'])(
  'boot_flags %j is refused, and changes nothing',
  async (flags) => {
    await set('boot_flags', '0x8008000000');
    await expect(set('boot_flags', flags)).rejects.toThrow(/ten hex digits/);
    expect(await get('boot_flags')).toBe('8008000000');
  },
);

test('the host obeys a one-time override, and each change is one signal', async () => {
  await set('boot_flags', '0000000000');
  const seen = [];
  await bmc.bus.on(
    Properties,
    'PropertiesChanged',
    { path: `${OLD}/settings/host0` },
    ({ changed }) => seen.push(changed.boot_flags?.value),
  );

  await set('boot_flags', '8004000000');
  await old.call('control/chassis0', 'powerOn');
  await untilBooted(bmc, 1);

  expect(await truth(bmc).get('BootedFrom')).toMatch(/network/i);
  await expect.poll(() => seen).toEqual(['8004000000', '0000000000']);
});

test("the policies and the power cap are today's settings", async () => {
  await set('boot_flags', '8004000000');
  await set('boot_policy', 'permanent');
  expect(await get('boot_flags')).toBe('C004000000');

  await set('power_policy', 'RESTORE_LAST_STATE');
  expect(await ipmi(bmc, 'chassis status')).toMatch(/Restore Policy +: previous/);
  await ipmi(bmc, 'chassis policy always-on');
  expect(await get('power_policy')).toBe('ALWAYS_POWER_ON');
  await expect(set('power_policy', 'SOMETIMES')).rejects.toThrow(/one of LEAVE_OFF/);

  const cap = () => today.get('control/host0/power_cap');
  await set('power_cap', 500);
  expect(await cap()).toMatchObject({ PowerCap: 500, PowerCapEnable: 1 });
  await expect(set('power_cap', -1)).rejects.toThrow(/^403/);
  expect(await get('power_cap')).toBe(500);
  await set('power_cap', 0);
  expect(await cap()).toMatchObject({ PowerCapEnable: 0 });
});
