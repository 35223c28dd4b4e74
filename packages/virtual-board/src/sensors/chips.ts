// Fits the board with a chip for each of its hwmon conf files.

import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import {
  BOARD_HWMON_FOLDER,
  type Conf,
  labelled,
  readConf,
  settingsOf,
} from '@pilotlight/hwmon/conf';
import { type Channel, HWMON_CLASS, parseChannel } from '@pilotlight/hwmon/kinds';
import type { ServiceContext, ServicePaths } from '@pilotlight/service';
import { type Behaviour, steadyBehaviour, USUAL_PWM } from './model.ts';
import type { Wiring } from './probe.ts';

/** Leaves room below for the numbers of presence lines. */
const FIRST_GPIO = 1024;
const LINES_PER_GPIO_CHIP = 1024;

export function put(file: string, content: string | number): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `${content}\n`);
}

function link(path: string, target: string): void {
  mkdirSync(target, { recursive: true });
  mkdirSync(dirname(path), { recursive: true });
  rmSync(path, { force: true });
  symlinkSync(relative(dirname(path), target), path);
}

/** Puts the chip where the conf file's own path says that it is. Returns its hwmon folder. */
function placeChip({ onMachine }: ServicePaths, confPath: string, index: number): string {
  const stem = confPath.replace(/\.conf$/, '').replaceAll('--', ':');
  const isInKernelTree = stem.startsWith('devices/');
  const device = onMachine(
    isInKernelTree ? `/sys/${stem}` : `/sys/devices/platform/chip${index}/${basename(stem)}`,
  );
  const folder = join(device, 'hwmon', `hwmon${index}`);

  put(join(folder, 'name'), basename(stem));
  link(join(folder, 'device'), device);
  link(onMachine(`${HWMON_CLASS}/hwmon${index}`), folder);
  if (!isInKernelTree && stem.includes('/')) {
    link(join(folder, 'of_node'), onMachine(`/sys/firmware/devicetree/base/${stem}`));
  }
  return folder;
}

function placeGpio({ onMachine }: ServicePaths, chip: number, line: number): void {
  const base = FIRST_GPIO + chip * LINES_PER_GPIO_CHIP;
  const controller = onMachine(`/sys/devices/platform/gpio${chip}`);

  link(onMachine(`/sys/bus/gpio/devices/gpiochip${chip}`), join(controller, `gpiochip${chip}`));
  put(join(controller, 'gpio', `gpiochip${base}`, 'base'), base);
  put(onMachine(`/sys/class/gpio/gpio${base + line}/direction`), 'low');
}

/** Each labelled channel, on the input that will carry it: with MODE, the next that is free. */
function* inputsOf(conf: Conf, folder: string): Generator<[input: Channel, alias: string]> {
  const free = Object.keys(conf.channels).filter((id) => conf.channels[id]?.MODE);
  const aliased = new Set(free.map((id) => parseChannel(id)?.type));

  for (const { channel } of labelled(conf)) {
    if (!aliased.has(channel.type)) {
      yield [channel, channel.number];
      continue;
    }

    const at = free.findIndex((id) => parseChannel(id)?.type === channel.type);
    const input = at < 0 ? undefined : parseChannel(free.splice(at, 1).join());
    if (!input) continue;
    put(join(folder, `${input.id}_${conf.channels[input.id]?.MODE}`), channel.number);
    yield [input, channel.number];
  }
}

function placeDrive(
  conf: Conf,
  folder: string,
  { channel, settings, behaviour }: Wiring,
): Wiring['drive'] {
  const mode = conf.device.TARGET_MODE ?? 'PWM';
  const pwm = `pwm${settings.PWM_TARGET ?? channel.number}`;
  const file = join(folder, mode === 'RPM' ? `${channel.id}_target` : pwm);

  put(file, mode === 'RPM' ? Math.round(behaviour.on ?? behaviour.off) : USUAL_PWM);
  return { file, mode };
}

/** Throws ConfigError. */
export async function placeChips(
  { board, paths }: ServiceContext,
  behaviours: Record<string, Behaviour>,
): Promise<Wiring[]> {
  mkdirSync(paths.onMachine(HWMON_CLASS), { recursive: true });
  const top = board.path(BOARD_HWMON_FOLDER);
  const entries = existsSync(top) ? readdirSync(top, { recursive: true, encoding: 'utf8' }) : [];
  const files = entries.filter((name) => name.endsWith('.conf')).sort();
  const chips = await Promise.all(
    files.map(async (file) => ({ file, conf: (await readConf(join(top, file))).value })),
  );

  return chips.flatMap(({ file, conf }, index) => {
    const folder = placeChip(paths, file, index);

    return [...inputsOf(conf, folder)].map(([channel, alias]) => {
      const settings = settingsOf(conf, channel, alias);
      const name = `${channel.kind.name}/${settings.LABEL}`;
      const behaviour = behaviours[name] ?? steadyBehaviour(channel, settings);
      const input = join(folder, `${channel.id}_${settings.AVERAGE ? 'average' : 'input'}`);
      const wiring: Wiring = { name, channel, settings, behaviour, input };

      const { GPIOCHIP, GPIO } = settings;
      if (GPIOCHIP !== undefined && GPIO !== undefined) placeGpio(paths, GPIOCHIP, GPIO);
      if (channel.type === 'fan') wiring.drive = placeDrive(conf, folder, wiring);
      return wiring;
    });
  });
}
