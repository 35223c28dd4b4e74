import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOGGING_PATH, LoggingCreate } from '@pilotlight/interfaces/logging';
import { TestBmc, tempDir } from '@pilotlight/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { untilAllRead } from '../sensors/readings.ts';
import { type Clients, clean, clientsOf, fieldsOf, ROOT, rowsOf } from './clients.ts';

let bmc: TestBmc;
let clients: Clients;

beforeAll(async () => {
  bmc = await TestBmc.start();
  await untilAllRead(bmc);
  clients = clientsOf(bmc);
});

const raw = async (bytes: string) =>
  (await clients.ipmitool(`raw ${bytes.replaceAll(/\w\w/g, '0x$&')}`)).trim().replaceAll('\n', '');

test('mc info, bmc-info and ipmi-chassis agree with REST', async () => {
  const { ipmitool, freeipmi, rest } = clients;
  await ipmitool('chassis policy previous');
  await ipmitool('mc setsysinfo system_name node-17.rack-12.example.org');

  const [info, selfTest, bmcInfo, chassis, { UUID }, running] = await Promise.all([
    ipmitool('mc info').then(fieldsOf),
    ipmitool('mc selftest'),
    freeipmi('bmc-info').then(fieldsOf),
    freeipmi('ipmi-chassis', '--get-chassis-status').then(fieldsOf),
    rest('control/host0/systemGUID'),
    rest('software/bmc/functional/attr/endpoints'),
  ]);
  const version = await rest(`${running[0].replace(`${ROOT}/`, '')}/attr/Version`);
  const [, major, minor = ''] = /(\d+)\.(\d+)/.exec(version) ?? [];
  const revision = `${major}.${minor.padStart(2, '0')}`;

  expect(info).toMatchObject({ 'Firmware Revision': revision, 'Device Available': 'yes' });
  expect(selfTest).toContain('passed');
  expect(bmcInfo).toMatchObject({
    'Firmware Revision': revision,
    'System GUID': UUID,
    'System Name': 'node-17.rack-12.example.org',
  });
  expect(chassis).toMatchObject({ 'System Power': 'off', 'Power restore policy': 'Restore' });
  expect(await rest('control/host0/power_restore_policy/attr/PowerRestorePolicy')).toMatch(
    /Restore$/,
  );
});

test('chassis identify lights the LED group', async () => {
  await clients.ipmitool('chassis identify force');
  expect(await clients.rest('led/groups/enclosure_identify/attr/Asserted')).toBe(1);
  await clients.ipmitool('chassis identify 0');
  expect(await clients.rest('led/groups/enclosure_identify/attr/Asserted')).toBe(0);
});

describe('boot options', () => {
  test("take Ironic's requests, and leave nothing of an earlier choice", async () => {
    await raw('00 08 03 08');
    await clients.ipmitool('chassis bootdev cdrom');
    expect(await clients.ipmitool('chassis bootparam get 5')).toContain('CD/DVD');

    await raw('00 08 05 80 18 00 00 00');
    expect(await raw('00 09 05 00 00')).toBe('01 05 80 18 00 00 00');
    expect(await clients.rest('control/host0/boot')).toMatchObject({
      BootMode: expect.stringMatching(/\.Setup$/),
      BootSource: expect.stringMatching(/\.Default$/),
    });
    await clients.ipmitool('chassis bootdev none');
  });

  test('keep a boot order in the mailbox', async () => {
    await clients.ipmitool('chassis bootmbox set text 2 petitboot,bootdevs=usb');
    const blocks = fieldsOf(await clients.ipmitool('chassis bootmbox get text'));
    expect(blocks).toMatchObject({
      'Block   0 Data': "'petitboot,boo'",
      'Block   1 Data': "'tdevs=usb'",
    });
  });
});

describe('the SEL', () => {
  const entries = async () =>
    Object.entries<{ Id: number; Timestamp: number }>(
      (await clients.rest('logging/enumerate')) ?? {},
    )
      .filter(([path]) => /entry\/\d+$/.test(path))
      .map(([, entry]) => entry)
      .sort((a, b) => a.Id - b.Id);

  async function twoEntries() {
    await clients.ipmitool('sel clear');
    await clients.ipmitool('event 3');
    await bmc.mapper
      .client(LoggingCreate, LOGGING_PATH)
      .call('Create', { Message: 'com.example.Fault', Severity: 'Error', AdditionalData: {} });
  }

  test('is the event log, to ipmitool and FreeIPMI alike', async () => {
    await twoEntries();
    const [log, list, info, freeipmi, newest] = await Promise.all([
      entries(),
      clients.ipmitool('sel elist').then(rowsOf),
      clients.ipmitool('sel info').then(fieldsOf),
      clients.withSdr('ipmi-sel', '--no-header-output').then(rowsOf),
      raw('0a 43 00 00 ff ff 00 07'),
    ]);

    expect(log.map(({ Id }) => Id)).toEqual([1, 2]);
    expect(list.map(([id, , , ...event]) => [id, ...event].join(' | '))).toEqual([
      '1 | Memory #0x53 | Correctable ECC | Asserted',
      '2 | System Event bmc_event | Transition to Critical from less severe | Asserted',
    ]);
    expect(freeipmi.map(([id, , , name]) => `${id} ${name}`)).toEqual([
      '1 Sensor #83',
      '2 bmc_event',
    ]);
    expect(info).toMatchObject({ Entries: '2', 'Free Space': '3328 bytes', 'Percent Used': '0%' });

    const record = Buffer.from(newest.replaceAll(' ', ''), 'hex');
    expect([record.readUInt16LE(2), record.readUInt32LE(5)]).toEqual([
      2,
      Math.floor(Number(log[1]?.Timestamp) / 1000),
    ]);
  });

  test.each([
    ['ipmitool', () => clients.ipmitool('sel clear')],
    ['ipmitool, an entry at a time', () => clients.ipmitool('sel delete 1 2')],
    ['FreeIPMI', () => clients.withSdr('ipmi-sel', '--clear')],
    ['REST', () => bmc.http('POST', `${ROOT}/logging/action/DeleteAll`, { data: [] })],
  ])('is empty on both sides once cleared by %s', async (_, clear) => {
    await twoEntries();
    await clear();
    expect(await entries()).toEqual([]);
    expect(fieldsOf(await clients.ipmitool('sel info')).Entries).toBe('0');
  });
});

describe('FRU data', () => {
  test('is the inventory, to ipmitool and FreeIPMI alike', async () => {
    const [ipmitool, freeipmi, system, supply] = await Promise.all([
      clients.ipmitool('fru'),
      clients.withSdr('ipmi-fru'),
      clients.rest('inventory/system'),
      clients.rest('inventory/system/chassis/powersupply1'),
    ]);

    const serials = (text: string) =>
      [...text.matchAll(/Product Serial.*: (\w+)/g)].map(([, s]) => s);
    expect(serials(ipmitool)).toEqual([
      system.SerialNumber,
      expect.any(String),
      supply.SerialNumber,
    ]);
    expect(serials(freeipmi)).toEqual(serials(ipmitool));
    expect(ipmitool.match(/\(ID \d+\)/g)).toEqual(['(ID 0)', '(ID 1)', '(ID 2)', '(ID 3)']);
  });

  test('ends with fewer bytes, and then with an error', async () => {
    expect(await raw('0a 10 00')).toBe('00 04 00');
    expect(await raw('0a 11 00 fe 03 10')).toMatch(/^02 .. ..$/);

    for (const [request, completion] of [
      ['0x11 0 0x00 0x04 1', '0xc9'],
      ['0x11 0 0xff 0xff 0xff', '0xc9'],
      ['0x12 0 0xff 0x03 1 2', '0xc9'],
      ['0x10 77', '0xcb'],
    ] as const) {
      const { stderr } = await bmc.ipmitool('raw', '0x0a', ...request.split(' '));
      expect(stderr).toContain(`rsp=${completion}`);
    }
  });

  test('can be edited, saved and written back', async () => {
    const serial = () => clients.rest('inventory/system/chassis/powersupply0/attr/SerialNumber');
    const [original, file] = [await serial(), join(tempDir(), 'fru.bin')];
    await clients.ipmitool(`fru read 1 ${file}`);
    expect(readFileSync(file).includes(original)).toBe(true);

    await clients.ipmitool('fru edit 1 field p 4 ABCDEFGHIJ');
    expect(await serial()).toBe('ABCDEFGHIJ');

    await clean(bmc.ipmitool('fru', 'write', '1', file));
    expect(await serial()).toBe(original);
  });

  test('leaves with its part', async () => {
    await clients.sim.call('Pull', { part: 'powersupply0' });
    await expect.poll(() => clients.ipmitool('fru')).not.toContain('powersupply0');
    await clients.sim.call('Insert', { part: 'powersupply0' });
    await expect.poll(() => clients.ipmitool('fru')).toContain('powersupply0 (ID 1)');
  });
});

test('a watchdog that runs out powers the host off, and says so', async () => {
  const { ipmitool, rest } = clients;
  const timer = async () => fieldsOf(await ipmitool('mc watchdog get'));

  await ipmitool('chassis power on');
  await expect.poll(() => ipmitool('sdr type 0x1f')).toContain('boot completed');

  await raw('06 24 04 02 00 00 70 17');
  await ipmitool('mc watchdog reset');
  expect(await timer()).toMatchObject({
    'Watchdog Timer Use': 'SMS/OS (0x44)',
    'Watchdog Timer Is': 'Started/Running',
    'Initial Countdown': '600.0 sec',
  });
  expect(await rest('watchdog/host0')).toMatchObject({ Enabled: 1, Interval: 600_000 });

  await raw('06 24 44 02 00 00 01 00');
  await expect.poll(() => ipmitool('chassis power status')).toContain('off');
  await expect.poll(() => ipmitool('sel elist')).toContain('Watchdog2 watchdog | Power down');
  expect((await timer())['Timer Expiration Flags']).toContain('0x10');

  await ipmitool('mc watchdog off');
  expect((await timer())['Timer Expiration Flags']).toBe('None (0x00)');
});
