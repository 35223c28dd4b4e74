import { VIRTUAL_SENSORS_PATH, VirtualSensors } from '@pilotlight/interfaces/virtual-sensors';
import { demoBoardWith, filesForSensors } from '@pilotlight/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { ipmi, quickBoard, truth, untilBooted, untilHostIs } from '../power/machine.ts';
import {
  CHASSIS,
  ENTRIES,
  MANAGER,
  outcome,
  RESET,
  SYSTEM,
  serve,
  startRedfish,
} from './support.ts';

const AMBIENT = `${CHASSIS}/Sensors/temperature_ambient`;

let bmc;
let admin;
beforeAll(async () => {
  ({ bmc, admin } = await startRedfish());
});

const sim = () => bmc.mapper.client(VirtualSensors, VIRTUAL_SENSORS_PATH);
const boots = () => truth(bmc).get('Boots');

async function reset(ResetType) {
  expect(outcome(await admin.post(RESET, { ResetType }))).toBe('204');
}

async function powerOff() {
  await reset('ForceOff');
  await untilHostIs(bmc, 'Off');
  await expect.poll(async () => (await admin.read(SYSTEM)).PowerState).toBe('Off');
}

describe('power', () => {
  test('each way of starting and restarting boots the host once more', async () => {
    const types = ['ForceOn', 'GracefulRestart', 'ForceRestart', 'PowerCycle', 'FullPowerCycle'];
    for (const type of types) {
      const before = await boots();
      await reset(type);
      await untilBooted(bmc, before + 1);
    }
    expect(await admin.read(SYSTEM)).toMatchObject({
      PowerState: 'On',
      Status: { State: 'Enabled' },
      BootProgress: { LastState: 'OSRunning' },
    });
  });

  test('"Off" is said only of a host that is off', async () => {
    await truth(bmc).call('AddFault', { fault: 'IgnoreSoftOff' });
    await reset('GracefulShutdown');
    expect((await admin.read(SYSTEM)).PowerState).toBe('On');

    await reset('ForceOff');
    await expect.poll(async () => (await admin.read(SYSTEM)).PowerState).toBe('Off');
    expect(await truth(bmc).get('Powered')).toBe(false);
    await truth(bmc).call('ClearFaults');
  });

  test('an interrupt reaches only a host with power, and the button works both ways', async () => {
    await powerOff();
    expect(outcome(await admin.post(RESET, { ResetType: 'Nmi' }))).toBe(
      '409 ChassisPowerStateOnRequired',
    );

    const before = await boots();
    await reset('PushPowerButton');
    await untilBooted(bmc, before + 1);

    const { received } = await admin.websocket('/console0');
    await reset('Nmi');
    await expect.poll(() => received.join('')).toContain('NMI received');

    await reset('PushPowerButton');
    await expect.poll(() => truth(bmc).get('Powered')).toBe(false);
  });

  test('off, override and on with no wait between boots from the network, once', async () => {
    await powerOff();
    const before = await boots();
    await reset('On');
    await untilBooted(bmc, before + 1);

    await reset('ForceOff');
    const Boot = { BootSourceOverrideTarget: 'Pxe', BootSourceOverrideEnabled: 'Once' };
    await admin.patch(SYSTEM, { Boot });
    await reset('On');

    await untilBooted(bmc, before + 2);
    expect(await truth(bmc).get('BootedFrom')).toBe('network');
    await expect
      .poll(async () => (await admin.read(SYSTEM)).Boot.BootSourceOverrideEnabled)
      .toBe('Disabled');
  });
});

describe('the boot override', () => {
  test('any one property may come, and the rest stays', async () => {
    let expected = {};
    for (const Boot of [
      { BootSourceOverrideTarget: 'BiosSetup', BootSourceOverrideEnabled: 'Continuous' },
      { BootSourceOverrideMode: 'Legacy' },
      { BootSourceOverrideTarget: 'None', BootSourceOverrideEnabled: 'Disabled' },
      { BootSourceOverrideTarget: 'Hdd', BootSourceOverrideEnabled: 'Continuous' },
      { BootSourceOverrideTarget: 'Cd' },
      { BootSourceOverrideEnabled: 'Disabled' },
      { BootSourceOverrideMode: 'UEFI', AutomaticRetryConfig: 'Disabled' },
      { BootSourceOverrideEnabled: 'Once' },
    ]) {
      await admin.patch(SYSTEM, { Boot });
      expected = { ...expected, ...Boot };
      expect((await admin.read(SYSTEM)).Boot).toMatchObject(expected);
    }
    expect(await ipmi(bmc, 'chassis bootparam get 5')).toContain('Boot parameter data: a014000000');
  });

  test('a write through another door shows in the very next read', async () => {
    const source = '/xyz/openbmc_project/control/host0/boot/attr/BootSource';
    for (let round = 0; round < 3; round++) {
      await ipmi(bmc, 'raw 0x00 0x08 0x05 0x80 0x04 0 0 0');
      expect((await admin.read(SYSTEM)).Boot.BootSourceOverrideTarget).toBe('Pxe');
      await admin.put(source, { data: 'xyz.openbmc_project.Control.Boot.Source.Sources.Disk' });
      expect((await admin.read(SYSTEM)).Boot.BootSourceOverrideTarget).toBe('Hdd');
    }
  });
});

test('the identify LED really lights, and IPMI agrees', async () => {
  const front = async () =>
    (await admin.read(CHASSIS)).Oem.Pilotlight.Leds.find(({ Name }) => Name === 'id_front').State;

  await admin.patch(CHASSIS, { LocationIndicatorActive: true });
  expect((await admin.read(SYSTEM)).IndicatorLED).toBe('Lit');
  await expect.poll(front).not.toBe('Off');

  await ipmi(bmc, 'chassis identify 0');
  expect((await admin.read(SYSTEM)).LocationIndicatorActive).toBe(false);
  await expect.poll(front).toBe('Off');
});

test('a part that is pulled is absent, and leaves the totals', async () => {
  const total = async () => (await admin.read(SYSTEM)).MemorySummary.TotalSystemMemoryGiB;
  expect(await total()).toBe(256);

  await sim().call('Pull', { part: 'dimm7' });
  await expect.poll(total).toBe(224);
  const dimm = await admin.read(`${SYSTEM}/Memory/dimm7`);
  expect([dimm.Status, dimm.CapacityMiB]).toEqual([{ State: 'Absent' }, undefined]);
  await sim().call('Insert', { part: 'dimm7' });
});

test("storage has what Ironic's profile asks for, and offers no RAID", async () => {
  const { Controllers, Volumes } = await admin.read(`${SYSTEM}/Storage/1?$expand=.($levels=2)`);
  expect(Controllers.Members).toMatchObject([{ Status: {}, SupportedRAIDTypes: [] }]);
  expect(Volumes.Members).toEqual([]);
  expect(outcome(await admin.post(Volumes['@odata.id'], { RAIDType: 'RAID1' }))).toBe(
    '405 OperationNotAllowed',
  );
});

describe('sensors and the event log', () => {
  test('an overheat shows in every view, with an entry that can be resolved and deleted', async () => {
    await sim().call('Set', { sensor: 'temperature/pcie', value: 75 });
    const sensor = `${CHASSIS}/Sensors/temperature_pcie`;
    const Status = { State: 'Enabled', Health: 'Critical' };
    await expect.poll(() => admin.read(sensor)).toMatchObject({ Reading: 75, Status });

    expect((await admin.read(CHASSIS)).Status.HealthRollup).toBe('Critical');
    expect((await admin.read(`${CHASSIS}/Thermal`)).Temperatures).toContainEqual(
      expect.objectContaining({
        Name: 'pcie',
        ReadingCelsius: 75,
        UpperThresholdCritical: 70,
        Status,
      }),
    );

    const find = async () =>
      (await admin.read(ENTRIES)).Members.find(({ Message }) => /pcie.*CriticalHigh/.test(Message));
    await expect.poll(find).toMatchObject({
      Message: 'Sensor pcie has crossed its CriticalHigh threshold of 70, at 75.',
      Severity: 'Critical',
      Links: { OriginOfCondition: { '@odata.id': sensor } },
    });

    const metrics = (await admin.get('/metrics')).text.split('\n');
    expect(metrics).toContain(
      'pilotlight_sensor_temperature_celsius{kind="temperature",name="pcie"} 75',
    );
    expect(metrics).toContain('pilotlight_sensor_health{kind="temperature",name="pcie"} 2');
    expect(metrics).toContain('pilotlight_power_on 1');
    expect(metrics).toContain('pilotlight_log_entries{severity="Critical",resolved="false"} 1');

    const entry = (await find())['@odata.id'];
    expect((await admin.patch(entry, { Resolved: true })).body.Resolved).toBe(true);
    expect((await admin.delete(entry)).status).toBe(204);
    expect((await admin.get(entry)).status).toBe(404);
  });

  test.each([
    ['ClearLog', () => admin.post(`${SYSTEM}/LogServices/EventLog/Actions/LogService.ClearLog`)],
    ['sel clear', () => ipmi(bmc, 'sel clear')],
  ])('%s empties both the event log and the SEL', async (_, clear) => {
    await ipmi(bmc, 'event 1');
    expect((await admin.read(ENTRIES)).Members).not.toEqual([]);

    await clear();
    expect((await admin.read(ENTRIES)).Members).toEqual([]);
    expect(await ipmi(bmc, 'sel info')).toMatch(/Entries\s+: 0/);
  });

  test('thresholds are set in order or not at all', async () => {
    const set = (caution, critical) =>
      admin.patch(AMBIENT, {
        Thresholds: { UpperCaution: { Reading: caution }, UpperCritical: { Reading: critical } },
      });
    expect((await set(50, 55.5)).body.Thresholds.UpperCritical.Reading).toBe(55.5);
    expect(outcome(await set(51, 49))).toBe('400 PropertyValueError');
    expect((await admin.read(AMBIENT)).Thresholds.UpperCaution.Reading).toBe(50);
  });

  test('a sensor that fails has no reading, here or in the metrics', async () => {
    await sim().call('Fail', { sensor: 'temperature/ambient' });
    await expect
      .poll(() => admin.read(AMBIENT))
      .toMatchObject({ Reading: null, Status: { Health: 'Critical' } });
    expect((await admin.get('/metrics')).text).not.toContain(
      'celsius{kind="temperature",name="ambient"}',
    );
  });

  test('the power limit is set and lifted', async () => {
    for (const LimitInWatts of [600, null]) {
      const { body } = await admin.patch(`${CHASSIS}/Power`, {
        PowerControl: [{ PowerLimit: { LimitInWatts } }],
      });
      expect(body.PowerControl[0].PowerLimit).toEqual({ LimitInWatts });
    }
  });
});

test('a medium is inserted at the system and ejected at the manager', async () => {
  const origin = await serve((request, response) =>
    response.writeHead(request.url === '/os.iso' ? 200 : 404).end(Buffer.alloc(65_536)),
  );
  const drive = `${SYSTEM}/VirtualMedia/CD`;
  const insert = async (Image, more = {}) =>
    outcome(await admin.post(`${drive}/Actions/VirtualMedia.InsertMedia`, { Image, ...more }));

  expect(await insert('file:///etc/hostname')).toBe('400 ActionParameterValueFormatError');
  expect(await insert(`${origin}/other.iso`)).toBe('400 ResourceMissingAtURI');
  expect(await insert(`${origin}/os.iso`, { WriteProtected: false })).toMatch(/^400 /);
  expect(await insert(`${origin}/os.iso`, { TransferMethod: 'Stream' })).toBe(
    '400 ActionParameterValueNotInList',
  );
  expect(await insert(`${origin}/os.iso`, { TransferProtocolType: 'HTTPS' })).toBe(
    '400 ActionParameterValueError',
  );

  const how = { Inserted: true, TransferMethod: 'Upload', TransferProtocolType: 'HTTP' };
  expect(await insert(`${origin}/os.iso`, how)).toBe('204');
  expect(await insert(`${origin}/os.iso`)).toBe('409 ResourceInUse');
  expect(await admin.read(drive)).toMatchObject({ ...how, ImageName: 'os.iso' });

  await admin.post(`${MANAGER}/VirtualMedia/CD/Actions/VirtualMedia.EjectMedia`);
  expect(await admin.read(drive)).toMatchObject({ Inserted: false, Image: null, ImageName: null });
});

describe("the BMC's network", () => {
  const NIC = `${MANAGER}/EthernetInterfaces/eth0`;
  const PROTOCOL = `${MANAGER}/NetworkProtocol`;
  const address = { Address: '192.0.2.10', SubnetMask: '255.255.255.0', Gateway: '192.0.2.1' };

  test('a static address is set whole, and IPMI agrees', async () => {
    const changes = {
      HostName: 'rack7',
      DHCPv4: { DHCPEnabled: false },
      IPv4StaticAddresses: [address],
    };
    expect((await admin.patch(NIC, changes)).body).toMatchObject({
      ...changes,
      IPv4Addresses: [address],
    });
    expect(await ipmi(bmc, 'lan print 1')).toMatch(/IP Address\s+: 192.0.2.10/);

    const { body } = await admin.patch(NIC, { IPv4StaticAddresses: [{ Address: '192.0.2.11' }] });
    expect(body.IPv4StaticAddresses).toMatchObject([{ ...address, Address: '192.0.2.11' }]);
  });

  test('what the network service refuses changes nothing', async () => {
    for (const bad of [{ MACAddress: 'none' }, { HostName: '192.0.2.7' }]) {
      const reply = await admin.patch(NIC, { HostName: 'other', MTUSize: 1400, ...bad });
      expect(reply.status).toBe(400);
    }
    expect(await admin.read(NIC)).toMatchObject({ HostName: 'rack7', MTUSize: 1500 });
  });

  test('in a list, {} keeps an entry and null removes it', async () => {
    await admin.patch(PROTOCOL, { NTP: { NTPServers: ['a.example', 'b.example', 'c.example'] } });
    const { body } = await admin.patch(PROTOCOL, { NTP: { NTPServers: [null, {}, 'd.example'] } });
    expect(body.NTP.NTPServers).toEqual(['b.example', 'd.example']);
  });

  test('IPMI over the network is turned off and on', async () => {
    const { body } = await admin.patch(PROTOCOL, { IPMI: { ProtocolEnabled: false } });
    expect(body.IPMI).toEqual({ ProtocolEnabled: false, Port: bmc.endpoints.ipmiPort });
    await admin.patch(PROTOCOL, { IPMI: { ProtocolEnabled: true } });
    expect(await ipmi(bmc, 'power status')).toContain('Chassis Power is');
  });
});

test('without a service its values are not made up, and they return with it', async () => {
  const away = ['state-manager', 'led-manager', 'logging'];
  const { bmc, admin } = await startRedfish({
    args: [...quickBoard(), ...away.map((name) => `--without=${name}`)],
  });
  expect(outcome(await admin.get(SYSTEM))).toBe('503 ServiceTemporarilyUnavailable');
  const metrics = (await admin.get('/metrics')).text;
  expect(metrics).toContain('pilotlight_sensor_health');
  expect(metrics).not.toMatch(/power_on|host_state|log_entries/);

  const service = await bmc.serve('state-manager');
  await expect.poll(async () => (await admin.get(SYSTEM)).body.PowerState).toBe('Off');
  const reply = await admin.patch(SYSTEM, { AssetTag: 'lost', IndicatorLED: 'Lit' });
  expect([outcome(reply), (await admin.read(SYSTEM)).AssetTag]).toEqual([
    '400 PropertyUnknown',
    '',
  ]);

  await service.stop('SIGKILL');
  await expect.poll(async () => (await admin.get(SYSTEM)).status).toBe(503);
});

test('a thousand sensors come expanded in one reply', async () => {
  const { admin } = await startRedfish({ args: ['--board', demoBoardWith(filesForSensors(1000))] });
  const names = async () =>
    (await admin.read(`${CHASSIS}/Sensors?$expand=.`)).Members.filter(({ Name }) => Name);
  await expect.poll(names, { interval: 200 }).toHaveLength(1000);
});
