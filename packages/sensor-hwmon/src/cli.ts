import { labelled, readConf } from '@pilotlight/hwmon/conf';
import { INVENTORY_PATH } from '@pilotlight/interfaces/inventory';
import { SensorValue } from '@pilotlight/interfaces/sensor';
import { UserError } from '@pilotlight/service';
import {
  defineCommands,
  type GlobalArgs,
  print,
  printChecked,
  type Session,
  table,
  untilInterrupted,
  withBmc,
} from '@pilotlight/service/cli';
import type { Thresholds } from './alarms.ts';
import { describe, mirrorSensors, nameOf } from './listing.ts';
import { specOf } from './spec.ts';

/** A reading and its alarms come as several signals, which make one line. */
const GATHER_MS = 50;

const SYMBOLS: Record<string, string> = {
  DegreesC: '°C',
  Volts: 'V',
  Amperes: 'A',
  Watts: 'W',
  Joules: 'J',
  RPMS: 'RPM',
  PercentRH: '%RH',
  Hertz: 'Hz',
};

const THRESHOLD_HEADINGS = ['CRIT LOW', 'WARN LOW', 'WARN HIGH', 'CRIT HIGH'];

type Args = GlobalArgs & { filter: string | undefined };

const figure = (value: number): string => (Number.isNaN(value) ? '-' : `${+value.toFixed(3)}`);

const measure = (value: number, unit: string): string =>
  Number.isNaN(value) ? '-' : `${figure(value)} ${SYMBOLS[unit] ?? unit}`;

const thresholdCells = (all: Thresholds): string[] =>
  [all.CriticalLow, all.WarningLow, all.WarningHigh, all.CriticalHigh].map(figure);

const matches = ({ filter = '' }: Args, path: string): boolean =>
  nameOf(path).toLowerCase().includes(filter.toLowerCase());

async function list(args: Args, { mapper }: Session): Promise<void> {
  const mirror = await mirrorSensors(mapper);
  const paths = mirror.paths(SensorValue).filter((path) => matches(args, path));
  if (paths.length === 0 && args.filter)
    throw new UserError(`No sensor's name has "${args.filter}"`);

  const sensors = paths.flatMap((path) => describe(mirror, path) ?? []);
  const rows = sensors.map(({ name, value, unit, status, thresholds }) => [
    name,
    measure(value, unit),
    status,
    ...thresholdCells(thresholds),
  ]);
  print(args, sensors, table([['SENSOR', 'VALUE', 'STATUS', ...THRESHOLD_HEADINGS], ...rows]));
}

async function watch(args: Args, { bus, mapper }: Session): Promise<void> {
  const interrupted = untilInterrupted(bus);
  const mirror = await mirrorSensors(mapper);
  const changed = new Set(mirror.paths(SensorValue).filter((path) => matches(args, path)));

  function flush(): void {
    const time = new Date();
    for (const path of changed) {
      const gone = { name: nameOf(path), value: Number.NaN, unit: '', status: 'gone' };
      const { name, value, unit, status } = describe(mirror, path) ?? gone;
      const line = [time.toTimeString().slice(0, 8), name, measure(value, unit), status];
      print(args, { time, name, value, unit, status }, line.join('  '));
    }
    changed.clear();
  }

  flush();
  mirror.onChange(({ path }) => {
    if (!matches(args, path)) return;
    if (changed.size === 0) setTimeout(flush, GATHER_MS);
    changed.add(path);
  });
  await interrupted;
}

async function check(args: GlobalArgs & { file: string }): Promise<void> {
  const { value: conf, warnings } = await readConf(args.file);
  const sensors = labelled(conf).map(({ channel, settings }) => {
    const { name, thresholds } = specOf(channel, settings);
    const part = settings.INVENTORY ?? conf.device.INVENTORY;
    return { channel: channel.id, name, unit: channel.kind.unit, thresholds, part };
  });

  const rows = sensors.map(({ channel, name, unit, thresholds, part }) => {
    const { GAIN = 1, OFFSET = 0 } = conf.channels[channel] ?? {};
    const shortPart = part?.slice(INVENTORY_PATH.length + 1);
    return [channel, name, SYMBOLS[unit], ...thresholdCells(thresholds), GAIN, OFFSET, shortPart];
  });
  printChecked(args, { value: { ...conf, sensors }, warnings }, [
    ...Object.entries(conf.device).map(([key, value]) => `${key}=${value}`),
    ...table([
      ['CHANNEL', 'SENSOR', 'UNIT', ...THRESHOLD_HEADINGS, 'GAIN', 'OFFSET', 'PART'],
      ...rows,
    ]),
  ]);
}

const FILTER = { type: 'string', describe: 'Only sensors with this in their name' } as const;

export default defineCommands((cli) =>
  cli
    .command(
      'list [filter]',
      'List the sensors with their readings and thresholds',
      (command) => command.positional('filter', FILTER),
      (args) => withBmc(args, (session) => list(args, session)),
    )
    .command(
      'watch [filter]',
      'Print each reading as it changes',
      (command) => command.positional('filter', FILTER),
      (args) => withBmc(args, (session) => watch(args, session)),
    )
    .command(
      'check <file>',
      'Print a conf file as it is understood',
      (command) => command.positional('file', { type: 'string', demandOption: true }),
      (args) => check(args),
    ),
);
