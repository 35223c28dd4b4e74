import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { SensorValue } from '@pilotlight/interfaces/sensor';
import { Background, binary, output, tempDir, writeFiles } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import { nameOf } from '../src/listing.ts';
import { CHIP, startBench } from './bench.ts';

const CLASS = 'sys/class/hwmon';
const ETC = 'etc/default/obmc/hwmon';

const chipFiles = (number: number, name: string) => ({
  [`${CLASS}/hwmon${number}/name`]: name,
  [`${CLASS}/hwmon${number}/temp1_input`]: '1000',
});

test('with no conf, sensors take their names and limits from the chip, and chips come and go', async () => {
  const { rig, run, mirror, sensor, link } = await startBench(
    undefined,
    {
      name: 'core-temp',
      ...{ temp1_input: 45000, temp1_label: 'Package id 0', temp1_max: 80000, temp1_crit: 100000 },
      ...{ temp2_input: 1, temp2_label: 'Package id 0', temp2_min: -273150, temp2_max: 65261850 },
      ...{ fan1_input: 0, fan1_min: 0, intrusion0_input: 0 },
    },
    { ...chipFiles(1, 'nvme'), ...chipFiles(2, 'nvme') },
  );
  link(`${CLASS}/hwmon1/device`, 'sys/devices/pci/nvme1');
  link(`${CLASS}/hwmon2/device`, 'sys/devices/pci/nvme0');
  await run();

  const names = () => mirror.paths(SensorValue).map(nameOf);
  await expect
    .poll(names)
    .toEqual([
      'fan_tach/core_temp_fan1',
      'temperature/core_temp_package_id_0',
      'temperature/core_temp_package_id_0_temp2',
      'temperature/nvme_nvme0_temp1',
      'temperature/nvme_nvme1_temp1',
    ]);
  expect(sensor(names()[1])).toMatchObject({
    value: 45,
    thresholds: { WarningHigh: 80, CriticalHigh: 100 },
  });
  expect(Object.values(sensor(names()[2]).thresholds).filter(Number.isFinite)).toEqual([]);
  expect(sensor(names()[0]).status).toBe('ok');

  rmSync(join(rig.site.root, CHIP), { recursive: true });
  writeFiles(rig.site.root, { ...chipFiles(7, 'late'), [`${CLASS}/hwmon1/in0_input`]: '5' });
  await expect
    .poll(names)
    .toEqual([
      'temperature/late_temp1',
      'temperature/nvme_nvme0_temp1',
      'temperature/nvme_nvme1_temp1',
      'voltage/nvme_nvme1_in0',
    ]);
});

test("confs are found by upstream's paths, and a faulty one stops only its own chip", async () => {
  const { rig, run, mirror, link, events } = await startBench(
    'LABEL_temp1=a\nGAIN_temp1=x',
    { temp1_input: 1 },
    {
      ...chipFiles(1, 'a'),
      ...chipFiles(2, 'b'),
      ...chipFiles(3, 'c'),
      [`${ETC}/ahb/apb/bus@1e78a000/tmp423@4c.conf`]: 'LABEL_temp1=by_node',
      [`${ETC}/devices/platform/fsi/00--00--00--06/occ.conf`]: 'LABEL_temp1=by_device',
      [`${ETC}/i2c,3-0068.conf`]: 'LABEL_temp1=by_address',
    },
  );
  link(`${CLASS}/hwmon1/of_node`, 'sys/firmware/devicetree/base/ahb/apb/bus@1e78a000/tmp423@4c');
  link(`${CLASS}/hwmon2/device`, 'sys/devices/platform/fsi/00:00:00:06/occ');
  link(`${CLASS}/hwmon3/device`, 'sys/devices/platform/i2c-3/3-0068');
  await run();

  await expect
    .poll(() => mirror.paths(SensorValue).map(nameOf))
    .toEqual(['temperature/by_address', 'temperature/by_device', 'temperature/by_node']);
  await expect.poll(() => events).toMatchObject([{ name: 'Read', Severity: 'Error' }]);
  expect(rig.logged.join('')).toContain('chip.conf:3: GAIN_temp1: "x" is not a number');
});

test('an instance can serve one chip, from a given conf and under a given name', async () => {
  const { rig, run } = await startBench(undefined, { temp1_input: 1 }, chipFiles(1, 'other'));
  const conf = join(tempDir({ conf: 'LABEL_temp1=mine' }), 'conf');
  await run('-p', `/${CHIP}`, '-i', 'front', '--config', conf);

  const found = await rig.mapper.subtree('/', [SensorValue]);
  expect(
    Object.entries(found).map(([path, owners]) => [nameOf(path), ...Object.keys(owners)]),
  ).toEqual([['temperature/mine', 'xyz.openbmc_project.Hwmon-front.Hwmon1']]);
});

test('the operator can list and watch sensors, and check a file', async () => {
  const { rig, run, write } = await startBench(
    'LABEL_temp1=cpu\nCRITHI_temp1=70000\nLABEL_in1=rail',
    { temp1_input: 28187, in1_input: 1 },
  );
  await run();
  const env = { DBUS_SYSTEM_BUS_ADDRESS: rig.site.busAddress };
  const watch = new Background(binary('pilotlight-sensor-hwmon'), ['watch', 'cpu'], { env });
  const files = tempDir({ good: 'LABEL_in1=a\nWARNLO_in1=2500\nCOLOUR=red', bad: '\nINTERVAL=x' });

  const [list, good, bad] = await Promise.all([
    output(rig.cli('sensor-hwmon', 'list', 'temp')),
    rig.cli('sensor-hwmon', 'check', join(files, 'good'), '--json'),
    rig.cli('sensor-hwmon', 'check', join(files, 'bad')),
  ]);
  expect(list).toMatch(/CRIT HIGH\ntemperature\/cpu +28.187 °C +ok +- +- +- +70\n$/);
  expect(good).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('good:3: COLOUR: unknown key'),
  });
  expect(JSON.parse(good.stdout).sensors).toMatchObject([
    { name: 'voltage/a', thresholds: { WarningLow: 2.5 } },
  ]);
  expect(bad).toMatchObject({ code: 1, stderr: expect.stringContaining('bad:2: INTERVAL: ') });

  await watch.until(() => watch.stdout.includes('28.187 °C  ok'));
  write('temp1_input', 75000);
  await watch.until(() => watch.stdout.includes('75 °C  critical'));
  expect(await watch.stop()).toMatchObject({
    code: 0,
    stdout: expect.not.stringContaining('rail'),
  });
});
