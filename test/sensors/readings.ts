import { SENSORS_PATH, SensorValue } from '@pilotlight/interfaces/sensor';
import { type TestBmc, waitUntil } from '@pilotlight/testing';

const DEMO_SENSORS = 32;

/** A BMC is ready without waiting long for its sensors. Gives a way to see their latest values. */
export async function untilAllRead(bmc: TestBmc, count = DEMO_SENSORS): Promise<() => number[]> {
  const sensors = await bmc.mapper.mirror(SENSORS_PATH, [SensorValue]);
  const values = () => sensors.entries(SensorValue).map(([, { Value }]) => Value);
  await waitUntil(() => values().filter(Number.isFinite).length === count, `${count} readings`);
  return values;
}
