import { join } from 'node:path';
import { unpackedPackages } from '@pilotlight/guest-image';
import {
  Background,
  demoBoardWith,
  FREEIPMI_PATIENCE,
  filesForSensors,
  output,
  PASSWORD,
  TestBmc,
  tempDir,
} from '@pilotlight/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { untilAllRead } from '../sensors/readings.ts';
import { type Clients, clientsOf, fieldsOf, rowsOf } from './clients.ts';

/** Held where one byte says them exactly, so that every client must show the same figure. */
const HELD = { ambient: 21, p3v3_aux: 3.32, fan0: 7200, psu0_iout: 4.5, total_power: 310 };

/** REST's sensors by name, with their values and thresholds in plain units. */
async function restSensors({ rest }: Clients) {
  const objects: Record<string, Record<string, number>> = await rest('sensors/enumerate');
  const sensors = Object.entries(objects).filter(([, object]) => 'Scale' in object);

  return new Map(
    sensors.map(([path, object]) => {
      const plain = (name: string) => Number(object[name]) * 10 ** Number(object.Scale);
      return [path.split('/').at(-1) ?? '', plain];
    }),
  );
}

describe('on the demo board', () => {
  let bmc: TestBmc;
  let clients: Clients;
  let exporterRoot: string;

  beforeAll(async () => {
    // Installing the exporter's package would start it as a daemon.
    [bmc, exporterRoot] = await Promise.all([
      TestBmc.start(),
      unpackedPackages(['prometheus-ipmi-exporter']),
    ]);
    await untilAllRead(bmc);
    clients = clientsOf(bmc);

    for (const [sensor, value] of Object.entries(HELD))
      await clients.sim.call('Set', { sensor, value });
  });

  async function untilHeld() {
    const isHeld = async () => {
      const sensors = await restSensors(clients);
      return Object.entries(HELD).every(
        ([name, value]) => Math.abs(Number(sensors.get(name)?.('Value')) - value) < 0.001,
      );
    };
    await expect.poll(isHeld).toBe(true);
  }

  const heldIn = (rows: string[][], nameColumn: number, valueColumn: number) =>
    Object.fromEntries(
      rows
        .map((row) => [row[nameColumn] ?? '', Number.parseFloat(row[valueColumn] ?? '')] as const)
        .filter(([name]) => name in HELD),
    );

  test('ipmitool and FreeIPMI show the sensors, readings and thresholds that REST has', async () => {
    await untilHeld();
    const { ipmitool, withSdr } = clients;
    const [sensors, table, elist, all, info, freeipmi] = await Promise.all([
      restSensors(clients),
      ipmitool('sensor').then(rowsOf),
      ipmitool('sdr elist').then(rowsOf),
      ipmitool('sdr list all').then(rowsOf),
      ipmitool('sdr info').then(fieldsOf),
      withSdr('ipmi-sensors', '--no-header-output').then(rowsOf),
    ]);

    const names = [...sensors.keys(), 'os_boot', 'boot_progress'].sort();
    expect(table.map(([name]) => name).sort()).toEqual(names);
    expect(elist.map(([name]) => name).sort()).toEqual(names);
    expect(freeipmi.map(([, name]) => name).sort()).toEqual(names);
    expect(info['Record Count']).toBe(String(all.length));

    expect([heldIn(table, 0, 1), heldIn(elist, 0, 4), heldIn(freeipmi, 1, 3)]).toEqual([
      HELD,
      HELD,
      HELD,
    ]);

    const columns = { CriticalLow: 5, WarningLow: 6, WarningHigh: 7, CriticalHigh: 8 };
    for (const row of table.filter(([name = '']) => sensors.has(name))) {
      for (const [threshold, column] of Object.entries(columns)) {
        const level = sensors.get(row[0] ?? '')?.(threshold) || 0;
        const error = Math.abs((Number(row[column]) || 0) - level);
        expect(error, `${threshold} of ${row[0]}`).toBeLessThanOrEqual(level / 100);
      }
    }
  });

  test('DCMI has the power and the temperatures', async () => {
    await untilHeld();
    const [power, temperatures, statistics, capabilities] = await Promise.all([
      clients.ipmitool('dcmi power reading'),
      clients.ipmitool('dcmi get_temp_reading'),
      clients.freeipmi('ipmi-dcmi', '--get-system-power-statistics'),
      clients.ipmitool('dcmi discover'),
    ]);
    expect(fieldsOf(power)['Instantaneous power reading']).toBe('310 Watts');
    expect(fieldsOf(statistics)['Current Power']).toBe('310 Watts');
    expect(temperatures).toMatch(/^Inlet.*\s1\s+\+21 C$/m);
    expect(temperatures.match(/^CPU/gm)).toHaveLength(2);
    expect(capabilities).toContain('Power management available');

    await clients.ipmitool('dcmi power set_limit limit 450');
    await clients.ipmitool('dcmi power activate');
    expect(await clients.rest('control/host0/power_cap')).toEqual({
      PowerCap: 450,
      PowerCapEnable: 1,
    });
  });

  test('prometheus-ipmi-exporter gets an answer from each collector', async () => {
    await untilHeld();
    const folder = tempDir();
    const collectors = ['bmc', 'ipmi', 'chassis', 'dcmi', 'sel'];
    const cache = [`--sdr-cache-directory=${folder}`];
    const module = { user: 'root', pass: PASSWORD, driver: 'LAN_2_0', collectors };
    const argsOf = (name: string) => [
      ...FREEIPMI_PATIENCE,
      ...(name === 'ipmi' || name === 'sel' ? cache : []),
    ];
    const custom_args = Object.fromEntries(collectors.map((name) => [name, argsOf(name)]));
    const config = { modules: { default: { ...module, custom_args } } };

    const exporter = new Background(join(exporterRoot, 'usr/bin/prometheus-ipmi-exporter'), [
      `--config.file=${join(tempDir({ 'ipmi.yml': JSON.stringify(config) }), 'ipmi.yml')}`,
      '--web.listen-address=127.0.0.1:0',
    ]);
    const [, address] = await exporter.until(() =>
      /Listening on" address=(\S+)/.exec(exporter.stderr),
    );
    const target = `127.0.0.1:${bmc.endpoints.ipmiPort}`;
    const metrics = await output(bmc.curl(`http://${address}/ipmi?target=${target}`));

    for (const name of collectors) expect(metrics).toContain(`ipmi_up{collector="${name}"} 1`);
    const shown = metrics.matchAll(
      /^ipmi_\w+_(?:celsius|volts|rpm|amperes|watts)\{.*name="(\w+)"\} (.*)/gm,
    );
    expect(heldIn([...shown], 1, 2)).toEqual(HELD);
    expect(metrics).toContain('ipmi_dcmi_power_consumption_watts 310');
    expect(metrics).toContain('ipmi_chassis_power_state 0');
    expect(exporter.stderr).not.toMatch(/level=(warn|error)/);
  });

  test('a reading that passes its thresholds is nc, then cr, and is in the SEL', async () => {
    const { ipmitool, sim, rest } = clients;
    const status = async () => rowsOf(await ipmitool('sensor')).find(([name]) => name === 'pcie');
    const shows = (text: string) =>
      expect.poll(async () => (await status())?.slice(1, 4).join()).toBe(text);

    await sim.call('Set', { sensor: 'pcie', value: 65 });
    await shows('65.000,degrees C,nc');
    await sim.call('Set', { sensor: 'pcie', value: 75 });
    await shows('75.000,degrees C,cr');
    await expect
      .poll(() => ipmitool('sel elist'))
      .toContain(
        'Temperature pcie | Upper Critical going high | Asserted | Reading 75 > Threshold 70',
      );

    await ipmitool('sensor thresh pcie ucr 80');
    expect(await rest('sensors/temperature/pcie/attr/CriticalHigh')).toBe(80_000);
    await shows('75.000,degrees C,nc');

    await sim.call('Fail', { sensor: 'pcie' });
    await shows('na,degrees C,na');
  });

  test("FreeIPMI's copy of the repository outlasts a new threshold", async () => {
    const cache = [`--sdr-cache-directory=${tempDir()}`, '--quiet-cache'];
    await clients.freeipmi('ipmi-sensors', ...cache);
    await clients.ipmitool('sensor thresh ambient unc 38');

    const shown = await clients.freeipmi('ipmi-sensors', ...cache, '--output-sensor-thresholds');
    expect(rowsOf(shown).find(([, name]) => name === 'ambient')).toContain('38.00');
  });
});

test('past 239 sensors, ipmitool follows to the next logical unit and FreeIPMI says N/A', async () => {
  // Reading them all each second would crowd out the clients on a busy machine.
  const files = Object.entries(filesForSensors(250)).map(([name, text]) => [
    name,
    name.endsWith('.conf') ? `${text}\nINTERVAL=60000000\n` : text,
  ]);
  const bmc = await TestBmc.start({ args: ['--board', demoBoardWith(Object.fromEntries(files))] });
  const { ipmitool, withSdr } = clientsOf(bmc);
  const read = (rows: string[][], column: number) =>
    rows.filter((row) => /^\d/.test(row[column] ?? ''));

  await untilAllRead(bmc, 250);

  const listed = rowsOf(await ipmitool('sdr elist full'));
  const freeipmi = rowsOf(await withSdr('ipmi-sensors', '--no-header-output'));

  expect(read(listed, 4)).toHaveLength(250);
  // Sorted by path, the voltages come last.
  expect(listed.at(-1)?.join()).toMatch(/^vbat,0Ah,ok,.*,3\.\d+ Volts$/);
  expect(read(freeipmi, 3)).toHaveLength(239);
  expect(freeipmi.at(-1)?.slice(1, 4)).toEqual(['vbat', 'Voltage', 'N/A']);
});
