import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { type Conf, readConf } from '@pilotlight/hwmon/conf';
import { ConfigError } from '@pilotlight/service/config/text';
import { findConf, type Identity, identify } from './chip.ts';
import { Device } from './device.ts';
import { toWord } from './naming.ts';
import type { Surroundings } from './surroundings.ts';

const BAD_CONF_EVENT = 'xyz.openbmc_project.Common.File.Error.Read';

interface Slot {
  /** Tells a chip from a later one that was given the same number. */
  inode: number;
  identity: Identity;
  device?: Device;
}

function inodeOf(folder: string): number | undefined {
  try {
    return statSync(folder).ino;
  } catch {
    return undefined;
  }
}

/** The chips that are there now. */
export class Devices {
  readonly #slots = new Map<string, Slot>();

  /** `conf`, if given, is used for every chip. */
  constructor(
    private readonly around: Surroundings,
    private readonly listFolders: () => string[],
    private readonly conf: Conf | undefined,
  ) {}

  async scan(): Promise<void> {
    const inodes = new Map(this.listFolders().map((folder) => [folder, inodeOf(folder)]));

    for (const [folder, { inode, device }] of this.#slots) {
      if (inodes.get(folder) === inode) continue;
      device?.close();
      this.#slots.delete(folder);
    }

    const fresh = new Set<Slot>();
    for (const [folder, inode] of inodes) {
      if (inode === undefined || this.#slots.has(folder)) continue;
      const slot = { inode, identity: identify(folder) };
      this.#slots.set(folder, slot);
      fresh.add(slot);
    }

    const work = [...this.#slots].map(([folder, slot]) =>
      fresh.has(slot) ? this.#open(folder, slot) : slot.device?.scan(),
    );
    await Promise.all(work);
  }

  close(): void {
    for (const { device } of this.#slots.values()) device?.close();
    this.#slots.clear();
  }

  async #open(folder: string, slot: Slot): Promise<void> {
    const naming = this.conf ?? (await this.#namingOf(folder, slot.identity));
    if (naming === undefined || this.#slots.get(folder) !== slot) return;

    slot.device = new Device(this.around, folder, naming);
    await slot.device.scan();
  }

  /** Undefined if the chip's conf is faulty: made-up names and thresholds would hide that. */
  async #namingOf(folder: string, identity: Identity): Promise<Conf | string | undefined> {
    const { board, log, events } = this.around;
    const file = findConf(this.around, identity);
    if (file === undefined) return this.#prefixOf(folder, identity);

    try {
      const { value, warnings } = await readConf(file);
      board.warn(warnings);
      return value;
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      for (const issue of error.issues) log.error(`${issue}; this chip is not read`);
      const data = { PATH: file, REASON: String(error.issues[0]) };
      events.record({ message: BAD_CONF_EVENT, severity: 'Error', data });
      return undefined;
    }
  }

  /** Chips of one name are told apart by their addresses, which outlast a reboot. */
  #prefixOf(folder: string, { name, devicePath = folder }: Identity): string {
    const namesakes = [...this.#slots.values()].filter(({ identity }) => identity.name === name);
    return toWord(namesakes.length > 1 ? `${name} ${basename(devicePath)}` : name) || 'hwmon';
  }
}
