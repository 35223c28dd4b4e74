import { execFileSync } from 'node:child_process';
import {
  closeSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { LOGGING_PATH, LoggingCreate } from '@pilotlight/interfaces/logging';
import { SENSORS_PATH } from '@pilotlight/interfaces/sensor';
import { defer, type FileTree, Rig } from '@pilotlight/testing';
import sensorHwmon from '../src/index.ts';
import { describe, mirrorSensors } from '../src/listing.ts';

export const CHIP = 'sys/class/hwmon/hwmon0';

export const pathOf = (name: string) => `${SENSORS_PATH}/${name}`;

/** A chip named `chip` with these attributes, read every 10 ms if it has a conf. */
export async function startBench(
  conf: string | undefined,
  attributes: Record<string, string | number>,
  others: FileTree = {},
) {
  const own = Object.entries({ name: 'chip', ...attributes }).map(([name, value]) => [
    `${CHIP}/${name}`,
    `${value}\n`,
  ]);
  const rig = await Rig.start({
    board: conf === undefined ? {} : { 'hwmon/chip.conf': `INTERVAL=10000\n${conf}` },
    root: { ...Object.fromEntries(own), ...others },
  });

  const events: Record<string, string>[] = [];
  await rig.peer('xyz.openbmc_project.Logging', (bus) =>
    bus.serve(LOGGING_PATH, LoggingCreate, {
      methods: {
        Create({ Message, Severity, AdditionalData }) {
          events.push({ name: Message.split('.').at(-1), Severity, ...AdditionalData });
          return `${LOGGING_PATH}/entry/${events.length}`;
        },
      },
    }),
  );

  const mirror = await mirrorSensors(rig.mapper);
  const file = (name: string) => join(rig.site.root, CHIP, name);

  /** In one step, as a driver's attribute changes. */
  function replace(name: string, make: (draft: string) => void) {
    const draft = join(rig.site.root, 'draft');
    make(draft);
    renameSync(draft, file(name));
  }

  return {
    rig,
    events,
    mirror,
    file,
    run: (...args: string[]) => rig.run(sensorHwmon, args),
    sensor: (name: string) => describe(mirror, pathOf(name)),
    read: (name: string) => readFileSync(file(name), 'utf8').trim(),
    write: (name: string, value: number | string) =>
      replace(name, (draft) => writeFileSync(draft, `${value}\n`)),

    /** Nothing is mapped at address 0, so the kernel really answers EIO. */
    failWithEio: (name: string) => replace(name, (draft) => symlinkSync('/proc/self/mem', draft)),

    /** An empty pipe that has a writer really answers EAGAIN. */
    failWithEagain: (name: string) =>
      replace(name, (draft) => {
        execFileSync('mkfifo', [draft]);
        const writer = openSync(draft, 'r+');
        defer(() => closeSync(writer));
      }),

    link(path: string, target: string) {
      for (const folder of [target, dirname(path)])
        mkdirSync(join(rig.site.root, folder), { recursive: true });
      symlinkSync(join(rig.site.root, target), join(rig.site.root, path));
    },
  };
}
