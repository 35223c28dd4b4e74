import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { BOARD_LED_FILES, ledObjectName } from '@pilotlight/interfaces/led';
import type { ServiceContext } from '@pilotlight/service';
import { ConfigFile } from '@pilotlight/service/config';

/** An unlit LED of the kernel's leds-gpio driver. */
const ATTRIBUTES = {
  brightness: '0',
  max_brightness: '1',
  trigger: '[none] timer heartbeat default-on',
  delay_on: '500',
  delay_off: '500',
};

const entriesOf = (value: unknown): [string, unknown][] => Object.entries(value ?? {});

const field = (value: unknown, name: string): unknown =>
  entriesOf(value).find(([key]) => key.toLowerCase() === name)?.[1];

/** The LEDs that a group file mentions. Judging the file is left to the LED manager. */
function ledsIn(config: unknown): unknown[] {
  const groups = field(config, 'leds');
  if (Array.isArray(groups)) {
    return groups.flatMap((group) => field(group, 'members')).map((led) => field(led, 'name'));
  }
  return entriesOf(config)
    .flatMap(([, group]) => entriesOf(group))
    .map(([led]) => ledObjectName(led))
    .filter((name) => name !== 'priority');
}

/** Fits the board with every LED that its groups use. */
export async function startLeds({ board, paths }: ServiceContext): Promise<void> {
  const classFolder = paths.onMachine('/sys/class/leds');
  mkdirSync(classFolder, { recursive: true });

  const file = BOARD_LED_FILES.map((name) => board.path(name)).find((path) => existsSync(path));
  if (file === undefined) return;

  for (const name of new Set(ledsIn((await ConfigFile.read(file)).content))) {
    if (typeof name !== 'string' || !/^\w{1,128}$/.test(name)) continue;

    const device = paths.onMachine(`/sys/devices/platform/leds/leds/${name}`);
    if (existsSync(device)) continue;

    mkdirSync(device, { recursive: true });
    for (const [attribute, value] of Object.entries(ATTRIBUTES)) {
      writeFileSync(join(device, attribute), `${value}\n`);
    }
    symlinkSync(relative(classFolder, device), join(classFolder, name));
  }
}
