import { output, PASSWORD } from '@pilotlight/testing';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { cli, ipmi } from '../power/machine.ts';
import { busctl, logIn, NEW, OLD, restBelow, startBoth } from './support.ts';

const CPU = 'inventory/system/chassis/motherboard/cpu0';
const FAN = 'inventory/system/chassis/fan0';
const EVENTS = 'records/events';

let bmc;
let admin;
let old;
let today;

beforeAll(async () => {
  ({ bmc, admin, old, today } = await startBoth());
});

beforeEach(() => old.call(EVENTS, 'clear').then(() => undefined));

const report = (severity, part = '', bytes = []) =>
  old.call(EVENTS, 'acceptHostMessage', 'It broke: "é" <b>', severity, part, bytes);

describe('an inventory item', () => {
  test("shows today's Present and Functional, and sets them", async () => {
    await old.call(CPU, 'setPresent', 'false');
    await old.call(CPU, 'setFault', 'True');
    expect(await today.get(CPU)).toMatchObject({ Present: 0, Functional: 0 });
    expect(await old.get(CPU)).toMatchObject({ present: 'False', fault: 'True', fru_type: 'CPU' });

    await today.set(CPU, 'Present', true);
    await today.set(CPU, 'Functional', true);
    expect(await old.get(CPU)).toMatchObject({ present: 'True', fault: 'False' });
    await expect(old.call(CPU, 'setFault', 'maybe')).rejects.toThrow(/400.*one of/);
  });

  test('takes an update whole or not at all', async () => {
    await old.call(CPU, 'update', { 'Serial Number': 'S-1', version: 'D1', is_fru: false });
    const wanted = { SerialNumber: 'S-1', Version: 'D1', FieldReplaceable: 0 };
    expect(await today.get(CPU)).toMatchObject(wanted);

    for (const bad of [{ colour: 'red' }, { name: 7 }, { name: 'x'.repeat(300) }]) {
      await expect(old.call(CPU, 'update', { version: 'E1', ...bad })).rejects.toThrow(/^400/);
    }
    expect(await today.get(CPU)).toMatchObject(wanted);
  });

  test('follows its presence line, and is not talked into being there', async () => {
    await cli(bmc, 'sim pull fan0');
    await expect.poll(() => old.get(FAN)).toMatchObject({ present: 'False', fault: 'True' });
    await expect(old.call(FAN, 'setPresent', 'True')).rejects.toThrow(/presence line/);

    await cli(bmc, 'sim insert fan0');
    await expect.poll(() => old.get(`${FAN}/attr/present`)).toBe('True');
  });
});

describe('a record', () => {
  test("from the host is a real event, with its bytes, its callout and the part's LED", async () => {
    const message = ['It broke', 'predictive error', `${OLD}/${CPU}`, '3', '0', '10', '255'];
    const call = busctl(bmc, 'call', EVENTS, 'recordlog', 'acceptHostMessage', 'sssay', ...message);
    expect(await output(call)).toBe('q 1\n');

    expect(await today.get('logging/entry/1')).toMatchObject({
      Message: 'It broke',
      Severity: 'xyz.openbmc_project.Logging.Entry.Level.Warning',
      AdditionalData: expect.arrayContaining([
        'DEBUG_DATA=000aff',
        `CALLOUT_INVENTORY_PATH=${NEW}/${CPU}`,
      ]),
    });
    expect(await ipmi(bmc, 'sel info')).toMatch(/Entries +: 1\n/);
    expect(await old.get(`${CPU}/attr/fault`)).toBe('True');
    await expect.poll(() => old.get('control/led/fault_cpu0/attr/state')).not.toBe('off');

    await old.call(CPU, 'setFault', 'False');
    expect(await today.get('logging/entry/1/attr/Resolved')).toBe(1);
    expect(await old.get(`${CPU}/attr/fault`)).toBe('False');
  });

  test('that is mere news blames no part', async () => {
    await report('Info', `${OLD}/${CPU}`);
    expect(await old.get(`${EVENTS}/1/attr/association`)).toBe(`${OLD}/${CPU}`);
    expect(await old.get(`${CPU}/attr/fault`)).toBe('False');
  });

  test('keeps its words and bytes up to the limit, and is refused past it', async () => {
    const bytes = Array.from({ length: 8000 }, (_, index) => index % 256);
    await report('Unheard of', '', bytes);
    expect(await old.get(`${EVENTS}/1`)).toMatchObject({
      message: 'It broke: "é" <b>',
      severity: 'Unheard of',
      debug_data: bytes,
    });
    expect(await today.get('logging/entry/1/attr/Severity')).toMatch(/\.Error$/);

    await expect(report('Info', '', [...bytes, ...bytes])).rejects.toThrow(/^400/);
    expect(await old.get(`${EVENTS}/`)).toHaveLength(1);
  });

  test("shows each of the BMC's own events", async () => {
    const data = { CALLOUT_INVENTORY_PATH: `${NEW}/${FAN}` };
    await today.call(
      'logging',
      'Create',
      'Slow',
      'xyz.openbmc_project.Logging.Entry.Level.Error',
      data,
    );

    const { debug_data, time, ...record } = await old.get(`${EVENTS}/1`);
    expect(record).toEqual({
      association: `${OLD}/${FAN}`,
      message: 'Slow',
      reported_by: 'BMC',
      severity: 'unrecoverable error',
    });
    expect(Buffer.from(debug_data).toString()).toContain(`CALLOUT_INVENTORY_PATH=${NEW}/${FAN}\n`);

    const logged = await today.get('logging/entry/1/attr/Timestamp');
    const shown = Date.parse(`${time.replace(/:(..):(..) /, '-$1-$2T')}Z`);
    expect(shown).toBe(logged - (logged % 1000));
  });

  test('that is deleted on one side is gone on the other', async () => {
    for (const id of [1, 2, 3, 4]) expect(await report('Info')).toBe(id);
    await old.call(`${EVENTS}/1`, 'delete');
    await old.delete(`${EVENTS}/2`);
    await today.delete('logging/entry/3');
    expect(await today.get('logging/entry/')).toEqual([`${NEW}/logging/entry/4`]);
    expect(await old.get(`${EVENTS}/`)).toEqual([`${OLD}/${EVENTS}/4`]);

    expect(await old.call(EVENTS, 'clear')).toBe(0);
    await expect(today.get('logging/entry/4')).rejects.toThrow(/^404/);
  });
});

test('each role may do over REST what it may do through the other doors', async () => {
  const ROLES = ['ReadOnly', 'Operator', 'Administrator'];
  const LEAST_ROLES = [
    ['ReadOnly', 'get', 'enumerate'],
    ['ReadOnly', 'call', 'control/power0', 'getPowerState'],
    ['ReadOnly', 'call', 'buttons/power0', 'isOn'],
    ['ReadOnly', 'call', 'sensors/temperature/ambient', 'getValue'],
    ['ReadOnly', 'call', 'NetworkManager/Interface', 'GetAddress4', 'eth0'],
    ['ReadOnly', 'call', 'control/flash/bmc', 'GetUpdateProgress'],
    ['Operator', 'call', 'control/chassis0', 'powerOff'],
    ['Operator', 'call', 'control/chassis0', 'clearIdentity'],
    ['Operator', 'call', 'control/host0', 'shutdown'],
    ['Operator', 'call', 'control/power0', 'setPowerState', 0],
    ['Operator', 'call', 'HostServices', 'SoftPowerOff'],
    ['Operator', 'call', 'watchdog/host0', 'stop'],
    ['Operator', 'call', EVENTS, 'clear'],
    ['Operator', 'call', 'sensors/temperature/ambient', 'resetThresholdState'],
    ['Operator', 'set', 'settings/host0', 'boot_flags', '8004000000'],
    ['Operator', 'set', 'inventory/system', 'asset_tag', 'rack 12'],
    ['Administrator', 'call', CPU, 'update', { version: 'F1' }],
    ['Administrator', 'set', CPU, 'present', 'True'],
    ['Administrator', 'call', 'sensors/fan_tach/fan0', 'setValue', 128],
    ['Administrator', 'call', 'sensors', 'register', 'HwmonSensor', `${OLD}/sensors/power/spare`],
    ['Administrator', 'call', 'control/led/id_rear', 'SetOff'],
    ['Administrator', 'call', 'buttons/reset0', 'simPress'],
    ['Administrator', 'call', 'NetworkManager/Interface', 'EnableDHCP', 'eth0'],
    ['Administrator', 'call', 'control/flash/bmc', 'Abort'],
    ['Administrator', 'set', 'control/flash/bmc', 'auto_apply', false],
    ['Administrator', 'call', 'control/flash/bios', 'unlock'],
    ['Administrator', 'call', 'HostIpmi/1', 'setAttention'],
  ];

  for (const role of ROLES) {
    const account = { UserName: role.toLowerCase(), Password: PASSWORD, RoleId: role };
    expect((await admin.post('/redfish/v1/AccountService/Accounts', account)).status).toBe(201);
    const api = restBelow(await logIn(bmc, account.UserName), OLD);

    for (const [least, verb, ...request] of LEAST_ROLES) {
      const outcome = await api[verb](...request).then(() => 'allowed', String);
      const mayDo = ROLES.indexOf(role) >= ROLES.indexOf(least);
      expect(outcome, `${role} ${request}`).toMatch(mayDo ? /^allowed$/ : /^Error: 403/);
    }
    if (role !== 'Administrator') {
      await expect(api.call('control/bmc0', 'warmReset')).rejects.toThrow(/^403/);
    }
  }
});
