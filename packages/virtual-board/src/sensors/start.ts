import { existsSync, watch } from 'node:fs';
import { leafOf } from '@pilotlight/bus';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import { VIRTUAL_SENSORS_PATH, VirtualSensors } from '@pilotlight/interfaces/virtual-sensors';
import type { ServiceContext } from '@pilotlight/service';
import { ConfigFile } from '@pilotlight/service/config';
import type { Rails } from '../rails.ts';
import { placeChips } from './chips.ts';
import { Climate } from './climate.ts';
import { SIMULATION_FILE, Simulation } from './model.ts';
import { type Fault, Probe } from './probe.ts';
import type { Slots } from './slots.ts';

/** Keeps a reading a plain whole number in sysfs's smallest units. */
const LARGEST_VALUE = 1e9;
const MAX_NAMES_SHOWN = 40;

/** The one name that is `given`, or ends in it. */
function resolve(names: readonly string[], given: string, what: string): string {
  const fitting = names.includes(given)
    ? [given]
    : names.filter((name) => `/${name}`.endsWith(`/${given}`));
  if (fitting.length === 1) return fitting.join();
  if (fitting.length > 1) throw InvalidArgument(`"${given}" could be ${fitting.join(' or ')}`);

  const known = [...new Set(names.map(leafOf))].slice(0, MAX_NAMES_SHOWN).join(', ') || 'none';
  throw InvalidArgument(`There is no ${what} "${given}". The board has: ${known}`);
}

function serveFaults(
  { bus }: ServiceContext,
  probes: readonly Probe[],
  slots: Slots,
  climate: Climate,
): void {
  function inject(sensor: string, fault: Fault): string {
    const name = resolve(
      probes.map(({ wiring }) => wiring.name),
      sensor,
      'sensor',
    );
    for (const probe of probes.filter(({ wiring }) => wiring.name === name)) probe.inject(fault);
    climate.update();
    return name;
  }

  function seat(part: string, isPresent: boolean): string {
    const name = resolve(slots.names, part, 'removable part');
    slots.set(name, isPresent);
    climate.update();
    return name;
  }

  bus.serve(VIRTUAL_SENSORS_PATH, VirtualSensors, {
    methods: {
      Set({ sensor, value }) {
        if (Math.abs(value) <= LARGEST_VALUE) return inject(sensor, value);
        throw InvalidArgument(`A value is a number within ${LARGEST_VALUE} of zero`);
      },
      Fail: ({ sensor }) => inject(sensor, 'failed'),
      Release: ({ sensor }) => inject(sensor, undefined),
      Pull: ({ part }) => seat(part, false),
      Insert: ({ part }) => seat(part, true),
    },
  });
}

/** Gives the board the hwmon chips that its config speaks of. */
export async function startSensors(
  context: ServiceContext,
  rails: Rails,
  slots: Slots,
): Promise<void> {
  const { board, clock, onStop } = context;
  const path = board.path(SIMULATION_FILE);
  const file = existsSync(path) ? await ConfigFile.read(path) : new ConfigFile(path, '');
  const { value: simulation, warnings } = file.parse(Simulation);

  const wirings = await placeChips(context, simulation.sensors);
  const strays = Object.keys(simulation.sensors).filter(
    (key) => !wirings.some(({ name }) => name === key),
  );
  board.warn([
    ...warnings,
    ...strays.map((key) => file.issueAt(['sensors', key], 'no conf file has this sensor')),
  ]);

  const probes = wirings.map((wiring) => new Probe(wiring));
  const climate = new Climate(probes, slots, rails, clock, simulation.noise);
  onStop(() => climate.close());
  onStop(rails.onChange(() => climate.update()));
  climate.update();

  for (const drive of new Set(wirings.flatMap((wiring) => wiring.drive?.file ?? []))) {
    const watcher = watch(drive, () => climate.update());
    onStop(() => watcher.close());
  }
  serveFaults(context, probes, slots, climate);
}
