import { InvalidArgument, NotAllowed, TooManyResources } from '@pilotlight/interfaces/errors';
import { OLD_SENSORS_PATH, OldSensors } from '@pilotlight/interfaces/legacy';
import { SENSORS_PATH, SensorValue } from '@pilotlight/interfaces/sensor';
import { RegisteredSensor, type Unit } from './registered-sensors.ts';
import type { Today } from './today.ts';
import { facet, rebase, View } from './view.ts';
import { choose, quoted } from './words.ts';
import type { WorstStates } from './worst-states.ts';

const MAX_REGISTERED = 256;
const MAX_NAME_LENGTH = 128;

const CLASSES = { HwmonSensor: true, VirtualSensor: true };

/** Today's folders of sensors, each of which has one unit. */
const UNITS: Record<string, Unit> = {
  temperature: 'DegreesC',
  voltage: 'Volts',
  current: 'Amperes',
  power: 'Watts',
  energy: 'Joules',
  fan_tach: 'RPMS',
  humidity: 'PercentRH',
  frequency: 'Hertz',
  altitude: 'Meters',
  pressure: 'Pascals',
  airflow: 'CFM',
  utilization: 'Percent',
};

const SENSOR_PATH = new RegExp(`^${OLD_SENSORS_PATH}/([a-z_]+)/(\\w+)$`);

function parsePath(path: string): { source: string; unit: Unit } {
  const [, kind, name = ''] = SENSOR_PATH.exec(path) ?? [];
  if (!kind) throw InvalidArgument(`Expected ${OLD_SENSORS_PATH}/KIND/NAME, not ${quoted(path)}`);
  if (name.length > MAX_NAME_LENGTH) {
    throw InvalidArgument(`A sensor's name has at most ${MAX_NAME_LENGTH} characters`);
  }
  return {
    source: rebase(path, OLD_SENSORS_PATH, SENSORS_PATH),
    unit: choose(UNITS, kind, 'KIND'),
  };
}

/** Serves the sensor manager. Returns the sensors that it has, by today's path. */
export function serveRegistry(
  { bus, mirrors }: Today,
  worst: WorstStates,
): ReadonlyMap<string, RegisteredSensor> {
  const registered = new Map<string, RegisteredSensor>();

  // Each waits for its own announcement to come back, as that is what moves the old object.
  const manager = facet(OldSensors, {
    methods: {
      async register({ className, path }) {
        choose(CLASSES, className, 'A class');
        const { source, unit } = parsePath(path);

        if (!registered.has(source)) {
          if (mirrors.sensors.get(source, SensorValue)) throw NotAllowed(`${path} is the board's`);
          if (registered.size >= MAX_REGISTERED) {
            throw TooManyResources(`At most ${MAX_REGISTERED} sensors can be registered`);
          }
          registered.set(source, new RegisteredSensor(bus, source, unit));
        }
        await bus.names.sync();
      },

      async delete({ path }) {
        const { source } = parsePath(path);
        if (!registered.delete(source)) throw NotAllowed(`${path} is not a registered sensor`);

        bus.remove(source);
        await bus.names.sync();
        await worst.reset(source);
      },
    },
  });

  bus.addObjectManager(SENSORS_PATH);
  bus.addObjectManager(OLD_SENSORS_PATH);
  new View(bus, manager).show(OLD_SENSORS_PATH);
  return registered;
}
