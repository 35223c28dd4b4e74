import { CriticalThreshold, SensorValue, WarningThreshold } from '@pilotlight/interfaces/sensor';
import * as z from 'zod/mini';
import type { Redfish } from '../context.ts';
import { anyOf, badValue } from '../protocol/body.ts';
import { missing } from '../protocol/messages.ts';
import { collection, type Json, keysOf, operation, type Resource } from '../protocol/resource.ts';
import { SENSORS } from '../uris.ts';
import { inNaturalOrder } from '../views/order.ts';
import { readSensor, type Sensor, sensorId } from '../views/sensors.ts';

/** A unit's reading type, and its symbol in UCUM. */
const UNITS: Record<Sensor['unit'], [type: string | undefined, symbol: string]> = {
  Amperes: ['Current', 'A'],
  AmpereHours: ['ChargeAh', 'A.h'],
  CFM: ['AirFlow', '[ft_i]3/min'],
  DegreesC: ['Temperature', 'Cel'],
  Hertz: ['Frequency', 'Hz'],
  Joules: ['EnergyJoules', 'J'],
  LPM: ['LiquidFlowLPM', 'L/min'],
  Meters: ['Altitude', 'm'],
  Pascals: ['PressurePa', 'Pa'],
  Percent: ['Percent', '%'],
  PercentRH: ['Humidity', '%'],
  Radians: [undefined, 'rad'],
  RPMS: ['Rotational', 'RPM'],
  Volts: ['Voltage', 'V'],
  Watts: ['Power', 'W'],
};

/** From lowest to highest. */
const THRESHOLDS = {
  LowerCritical: 'CriticalLow',
  LowerCaution: 'WarningLow',
  UpperCaution: 'WarningHigh',
  UpperCritical: 'CriticalHigh',
} as const;

const threshold = z.strictObject({ Reading: z.nullable(z.number()) });

const Thresholds = anyOf({
  LowerCritical: threshold,
  LowerCaution: threshold,
  UpperCaution: threshold,
  UpperCritical: threshold,
});

function describe(sensor: Sensor): Json {
  const [ReadingType, ReadingUnits] = UNITS[sensor.unit] ?? [];
  const limits = keysOf(THRESHOLDS).flatMap((name) => {
    const Reading = sensor.thresholds[THRESHOLDS[name]];
    return Reading === undefined ? [] : [[name, { Reading }]];
  });

  return {
    Id: sensorId(sensor.path),
    Name: sensor.name,
    Reading: sensor.reading,
    ReadingType,
    ReadingUnits,
    ReadingRangeMin: sensor.min,
    ReadingRangeMax: sensor.max,
    Status: sensor.status,
    Thresholds: limits.length > 0 ? Object.fromEntries(limits) : undefined,
  };
}

function checkOrder(sensor: Sensor, changes: z.infer<typeof Thresholds>): void {
  const limits = keysOf(THRESHOLDS)
    .map((name) => (changes[name] ? changes[name].Reading : sensor.thresholds[THRESHOLDS[name]]))
    .filter((limit) => typeof limit === 'number');

  if (limits.every((limit, index) => limit >= (limits[index - 1] ?? limit))) return;
  throw badValue('Thresholds', `They must rise in this order: ${keysOf(THRESHOLDS).join(', ')}`);
}

export function sensors({ machine, mapper }: Redfish): Resource[] {
  async function index(): Promise<Map<string, string>> {
    const paths = inNaturalOrder((await machine.view('sensors')).paths(SensorValue));
    return new Map(paths.map((path) => [sensorId(path), path]));
  }
  const pathsById = machine.derive(['sensors'], index, ({ kind }) => kind !== 'changed');

  async function find(id: string): Promise<Sensor | undefined> {
    const path = (await pathsById()).get(id);
    return path ? readSensor(await machine.view('sensors'), path) : undefined;
  }

  const patch = operation({
    role: 'Operator',
    body: z.strictObject({ Thresholds }),
    async run({ Thresholds: changes }, { id, uri }) {
      const sensor = await find(id);
      if (!sensor) throw missing(uri);
      checkOrder(sensor, changes);

      for (const name of keysOf(changes)) {
        const property = THRESHOLDS[name];
        const value = changes[name]?.Reading ?? Number.NaN;
        if (property === 'WarningHigh' || property === 'WarningLow') {
          await mapper.client(WarningThreshold, sensor.path).set(property, value);
        } else {
          await mapper.client(CriticalThreshold, sensor.path).set(property, value);
        }
      }
    },
  });

  return [
    collection(SENSORS, 'Sensor', 'Sensors', async () => [...(await pathsById()).keys()]),
    {
      path: `${SENSORS}/{id}`,
      type: 'Sensor',
      role: 'ReadOnly',
      async read({ id }) {
        const sensor = await find(id);
        return sensor && describe(sensor);
      },
      patch,
    },
  ];
}
