// The sensors in the form that Redfish had before `Sensors`. Ironic and Ansible read these.

import { POWER_CAP_PATH, PowerCap } from '@pilotlight/interfaces/control';
import * as z from 'zod/mini';
import type { Redfish } from '../context.ts';
import { integer } from '../protocol/body.ts';
import { type Json, operation, type Resource } from '../protocol/resource.ts';
import { CHASSIS } from '../uris.ts';
import type { Part } from '../views/parts.ts';
import { allSensors, type Sensor, TOTAL_POWER_PATH } from '../views/sensors.ts';

const THERMAL = `${CHASSIS}/Thermal`;
const POWER = `${CHASSIS}/Power`;

/** What DCMI's power limit can hold. */
const MAX_POWER_LIMIT_WATTS = 0xffff;

const members = (uri: string, name: string, items: Json[]): Json => ({
  [`${name}@odata.count`]: items.length,
  [name]: items.map((item, index) => ({
    '@odata.id': `${uri}#/${name}/${index}`,
    MemberId: String(index),
    ...item,
  })),
});

function common({ name, status, thresholds }: Sensor, round = (value: number) => value): Json {
  const limit = (value: number | null | undefined): number | undefined =>
    typeof value === 'number' ? round(value) : undefined;

  return {
    Name: name,
    Status: status,
    LowerThresholdCritical: limit(thresholds.CriticalLow),
    LowerThresholdNonCritical: limit(thresholds.WarningLow),
    UpperThresholdNonCritical: limit(thresholds.WarningHigh),
    UpperThresholdCritical: limit(thresholds.CriticalHigh),
  };
}

const temperature = (sensor: Sensor): Json => ({
  ...common(sensor),
  ReadingCelsius: sensor.reading,
  MinReadingRangeTemp: sensor.min,
  MaxReadingRangeTemp: sensor.max,
});

const fan = (sensor: Sensor): Json => ({
  ...common(sensor, Math.round),
  Reading: sensor.reading === null ? null : Math.round(sensor.reading),
  ReadingUnits: 'RPM',
});

const voltage = (sensor: Sensor): Json => ({
  ...common(sensor),
  ReadingVolts: sensor.reading,
  MinReadingRange: sensor.min,
  MaxReadingRange: sensor.max,
});

function supply({ path, name, asset, status, version }: Part, sensors: Sensor[]): Json {
  const reading = (unit: Sensor['unit'], side: RegExp): number | null | undefined =>
    sensors.find((sensor) => sensor.part === path && sensor.unit === unit && side.test(sensor.name))
      ?.reading;

  return {
    Name: name,
    ...asset,
    FirmwareVersion: version,
    Status: status,
    LineInputVoltage: reading('Volts', /input|vin/i),
    PowerInputWatts: reading('Watts', /input|pin/i),
    PowerOutputWatts: reading('Watts', /output|pout/i),
    LastPowerOutputWatts: reading('Watts', /output|pout/i),
  };
}

export function thermalAndPower({ machine, mapper, parts }: Redfish): Resource[] {
  const measuring = (sensors: Sensor[], unit: Sensor['unit']): Sensor[] =>
    sensors.filter((sensor) => sensor.unit === unit);

  async function thermal(): Promise<Json> {
    const sensors = allSensors(await machine.view('sensors'));
    return {
      Id: 'Thermal',
      Name: 'Thermal',
      ...members(THERMAL, 'Temperatures', measuring(sensors, 'DegreesC').map(temperature)),
      ...members(THERMAL, 'Fans', measuring(sensors, 'RPMS').map(fan)),
    };
  }

  async function power(): Promise<Json> {
    const sensors = allSensors(await machine.view('sensors'));
    const cap = (await machine.view('control')).get(POWER_CAP_PATH, PowerCap);
    const supplies = (await parts()).supplies.map((part) => supply(part, sensors));

    const control = {
      Name: 'System Power',
      PowerConsumedWatts: sensors.find(({ path }) => path === TOTAL_POWER_PATH)?.reading,
      PowerLimit: cap && { LimitInWatts: cap.PowerCapEnable ? cap.PowerCap : null },
    };
    return {
      Id: 'Power',
      Name: 'Power',
      ...members(POWER, 'PowerControl', [control]),
      ...members(POWER, 'Voltages', measuring(sensors, 'Volts').map(voltage)),
      ...members(POWER, 'PowerSupplies', supplies),
    };
  }

  const PowerLimit = z.strictObject({
    LimitInWatts: z.nullable(integer(1, MAX_POWER_LIMIT_WATTS)),
  });
  const patch = operation({
    role: 'Operator',
    body: z.strictObject({ PowerControl: z.tuple([z.strictObject({ PowerLimit })]) }),
    async run({ PowerControl: [{ PowerLimit: limit }] }) {
      const cap = mapper.client(PowerCap, POWER_CAP_PATH);
      if (limit.LimitInWatts !== null) await cap.set('PowerCap', limit.LimitInWatts);
      await cap.set('PowerCapEnable', limit.LimitInWatts !== null);
    },
  });

  return [
    { path: THERMAL, type: 'Thermal', role: 'ReadOnly', read: thermal },
    { path: POWER, type: 'Power', role: 'ReadOnly', read: power, patch },
  ];
}
