import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  CriticalThreshold,
  FanPwm,
  FanSpeed,
  SensorAccuracy,
  SensorValue,
  WarningThreshold,
} from '@pilotlight/interfaces/sensor';
import { CHASSIS_PATH, Chassis } from '@pilotlight/interfaces/state';
import { describe, expect, test } from 'vitest';
import { pathOf, startBench } from './bench.ts';

const CPU = 'temperature/cpu';
const PART = '/xyz/openbmc_project/inventory/system/cpu0';
const TWO = 'LABEL_temp1=cpu\nWARNHI_temp1=60000\nLABEL_temp2=air\nINVENTORY_temp1=system/cpu0\n';
const READINGS = { temp1_input: 30000, temp2_input: 20000 };

test('readings are scaled as upstream scales them, and are there from the start', async () => {
  const { rig, run, sensor } = await startBench(
    `LABEL_in1=rail\nGAIN_in1=4.30\nOFFSET_in1=-100\nCRITLO_in1=2000\nMAXVALUE_in1=6\nACCURACY_in1=1.5
     LABEL_power1=in\nAVERAGE_power1=true\nLABEL_curr1=out\nLABEL_energy1=total
     MODE_temp1=label\nLABEL_temp34=core0`,
    {
      in1_input: 1163,
      in2_input: 1,
      power1_input: 1,
      power1_average: 2_500_000,
      curr1_input: -1500,
      energy1_input: 9e12,
      temp1_input: 41500,
      temp1_label: 34,
    },
  );
  await run();

  const rail = pathOf('voltage/rail');
  expect(await rig.mapper.client(SensorValue, rail).getAll()).toEqual({
    Value: 4.9009,
    MinValue: -Infinity,
    MaxValue: 6,
    Unit: 'Volts',
  });
  expect(await rig.mapper.client(CriticalThreshold, rail).getAll()).toMatchObject({
    CriticalLow: 2,
    CriticalHigh: Number.NaN,
  });
  expect(await rig.mapper.client(SensorAccuracy, rail).get('Accuracy')).toBe(1.5);
  expect(await rig.mapper.has(rail, [WarningThreshold])).toBe(false);

  const names = ['power/in', 'current/out', 'energy/total', 'temperature/core0'];
  await expect.poll(() => names.map((name) => sensor(name)?.value)).toEqual([2.5, -1.5, 9e6, 41.5]);
  expect(await rig.mapper.subtreePaths('/', [SensorValue])).toHaveLength(5);
});

describe('a threshold', () => {
  test('is inclusive, has hysteresis, signals each edge and logs one event', async () => {
    const { rig, run, sensor, write, events } = await startBench(
      `${TWO}HYSTERESIS_temp1=2000`,
      READINGS,
    );
    await run();
    const signals: string[] = [];
    for (const name of ['WarningHighAlarmAsserted', 'WarningHighAlarmDeasserted'] as const) {
      await rig.bus.on(WarningThreshold, name, {}, ({ SensorValue: at }) =>
        signals.push(`${name} ${at}`),
      );
    }

    for (const [value, status] of [
      [59.999, 'ok'],
      [60, 'warning'],
      [58, 'warning'],
      [57.999, 'ok'],
      [61, 'warning'],
      [30, 'ok'],
      [62, 'warning'],
    ] as const) {
      write('temp1_input', Math.round(value * 1000));
      await expect.poll(() => sensor(CPU)).toMatchObject({ value, status });
    }

    await expect.poll(() => signals).toHaveLength(5);
    expect(signals.slice(0, 2)).toEqual([
      'WarningHighAlarmAsserted 60',
      'WarningHighAlarmDeasserted 57.999',
    ]);
    // Only a machine slow enough for the alarm to be logged as over may log it again.
    expect(events.map(({ name }) => name).join()).toMatch(
      /^WarningHigh(,WarningHighCleared,WarningHigh)*$/,
    );
    expect(events.slice(0, 1)).toMatchObject([
      {
        name: 'WarningHigh',
        Severity: 'Warning',
        SENSOR_PATH: pathOf(CPU),
        READING: '60',
        THRESHOLD: '60',
        CALLOUT_INVENTORY_PATH: PART,
      },
    ]);
  });

  test('that a client sets acts at once and outlasts a restart', async () => {
    const { rig, run, sensor } = await startBench(TWO, READINGS);
    const first = await run();
    const warning = rig.mapper.client(WarningThreshold, pathOf(CPU));

    await warning.set('WarningLow', 35);
    await warning.set('WarningHigh', Number.NaN);
    expect(await warning.get('WarningAlarmLow')).toBe(true);
    await expect(warning.set('WarningHigh', Infinity)).rejects.toThrow(/finite/);

    await first.stop();
    await run();
    await expect
      .poll(() => sensor(CPU))
      .toMatchObject({
        status: 'warning',
        thresholds: { WarningLow: 35, WarningHigh: Number.NaN },
      });
  });
});

describe('a read that fails', () => {
  test('with EIO shows no stale value, logs once, spares the others and recovers', async () => {
    const { run, sensor, write, failWithEio, events } = await startBench(TWO, READINGS);
    await run();

    failWithEio('temp1_input');
    write('temp2_input', 21000);
    await expect.poll(() => sensor('temperature/air')?.value).toBe(21);
    await expect.poll(() => sensor(CPU)).toMatchObject({ value: Number.NaN, status: 'failed' });

    write('temp1_input', 30000);
    await expect.poll(() => sensor(CPU)).toMatchObject({ value: 30, status: 'ok' });
    await expect
      .poll(() => events)
      .toMatchObject([{ name: 'ReadFailure', REASON: 'EIO', CALLOUT_INVENTORY_PATH: PART }]);
  });

  test('with EAGAIN logs no event', async () => {
    // Alone, because a second file that seemed slow would be left to `cat`, which a pipe blocks.
    const conf = 'LABEL_temp1=cpu\nWARNHI_temp1=60000';
    const { run, sensor, write, failWithEagain, events } = await startBench(conf, READINGS);
    await run();

    failWithEagain('temp1_input');
    await expect.poll(() => sensor(CPU)?.status).toBe('failed');
    expect(sensor(CPU)?.value).toBeNaN();
    // Events keep their order, so any for the failure would come before this one.
    write('temp1_input', 65000);
    await expect.poll(() => events.map(({ name }) => name)).toEqual(['WarningHigh']);
  });

  test('with an errno in REMOVERCS removes the object until a read works', async () => {
    const { run, sensor, write, failWithEio, events } = await startBench(
      `${TWO}REMOVERCS=5`,
      READINGS,
    );
    await run();
    await expect.poll(() => sensor(CPU)?.value).toBe(30);

    failWithEio('temp1_input');
    await expect.poll(() => sensor(CPU)).toBeUndefined();
    write('temp1_input', 31000);
    await expect.poll(() => sensor(CPU)?.value).toBe(31);
    expect(events).toEqual([]);
  });

  test('by a fault file leaves the alarms as they were', async () => {
    const { rig, run, sensor, write } = await startBench(TWO, {
      ...READINGS,
      temp1_input: 65000,
      temp1_fault: 0,
    });
    await run();

    write('temp1_fault', 1);
    await expect.poll(() => sensor(CPU)).toMatchObject({ value: Number.NaN, status: 'failed' });
    expect(await rig.mapper.client(WarningThreshold, pathOf(CPU)).get('WarningAlarmHigh')).toBe(
      true,
    );
  });
});

test('what runs on host power may be low or unreadable only while the host is off', async () => {
  const { rig, run, sensor, failWithEio, events } = await startBench(
    'HOST_POWERED=true\nLABEL_fan1=fan\nCRITLO_fan1=500\nLABEL_temp1=cpu',
    { fan1_input: 0, temp1_input: 0 },
  );
  failWithEio('temp1_input');
  await run();
  await expect
    .poll(() => [sensor('fan_tach/fan')?.status, sensor(CPU)?.status])
    .toEqual(['ok', 'unavailable']);
  expect(events).toEqual([]);

  const values = {
    RequestedPowerTransition: 'On',
    CurrentPowerState: 'On',
    CurrentPowerStatus: 'Good',
    LastStateChangeTime: 0n,
  };
  await rig.peer('xyz.openbmc_project.State.Chassis', (bus) =>
    bus.serve(CHASSIS_PATH, Chassis, { values }),
  );
  await expect
    .poll(() => events.map(({ name }) => name).sort())
    .toEqual(['CriticalLow', 'ReadFailure']);
});

test('a fan is driven through the files that it has, and shows a target that others set', async () => {
  const { rig, run, read, write } = await startBench(
    'LABEL_fan1=a\nPWM_TARGET_fan1=3\nENABLE_fan1=1\nLABEL_fan2=b',
    { fan1_input: 900, pwm3: 100, pwm3_enable: 2, fan2_input: 800, fan2_target: 850 },
  );
  await run();
  const pwm = rig.mapper.client(FanPwm, pathOf('fan_tach/a'));
  const rpm = rig.mapper.client(FanSpeed, pathOf('fan_tach/b'));
  expect([await pwm.get('Target'), await rpm.get('Target')]).toEqual([100n, 850n]);
  expect(await rig.mapper.has(pathOf('fan_tach/a'), [FanSpeed])).toBe(false);

  await pwm.set('Target', 255n);
  await rpm.set('Target', 4000n);
  await expect(pwm.set('Target', 256n)).rejects.toThrow('at most 255');
  expect(['pwm3', 'pwm3_enable', 'fan2_target'].map(read)).toEqual(['255', '1', '4000']);

  write('pwm3', 50);
  write('fan1_input', 400);
  await expect.poll(() => pwm.get('Target')).toBe(50n);
});

test('a GPIO line is high for the read and low afterwards', async () => {
  const direction = 'sys/class/gpio/gpio922/direction';
  const { rig, run, sensor, link } = await startBench(
    'INTERVAL=86400000000\nLABEL_in1=vbat\nGPIOCHIP_in1=0\nGPIO_in1=122',
    { in1_input: 3000 },
    { [direction]: 'in', 'sys/devices/soc/gpio/gpiochip800/base': '800' },
  );
  link('sys/bus/gpio/devices/gpiochip0', 'sys/devices/soc/gpiochip0');
  const level = () => readFileSync(join(rig.site.root, direction), 'utf8');

  await Promise.all([run(), expect.poll(level).toBe('high')]);
  await expect.poll(() => sensor('voltage/vbat')?.value).toBe(3);
  expect(level()).toBe('low');
});
