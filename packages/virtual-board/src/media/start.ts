import { existsSync, mkdirSync, readFileSync, renameSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Unsubscribe } from '@pilotlight/bus';
import { DEFAULT_LUN } from '@pilotlight/interfaces/virtual-media';
import { messageOf, SerialQueue, type ServiceContext } from '@pilotlight/service';

/** A bound gadget with an empty CD drive, seen from the drive's folder. */
const ATTRIBUTES = {
  file: '',
  cdrom: '1\n',
  ro: '1\n',
  removable: '1\n',
  '../../../UDC': 'virtual-udc.0\n',
};

type MediumListener = (medium: string | undefined) => unknown;

/** The USB CD drive, as a host sees it. */
export interface CdDrive {
  /** The path of the image in the drive. */
  readonly medium: string | undefined;
  /** The BMC's insert or eject waits for the listener. If that throws, an insert fails. */
  onChange(listener: MediumListener): Unsubscribe;
}

/**
 * Plays the kernel's mass-storage gadget. The kernel answers a path with that path and a newline,
 * and an empty drive with nothing. Here that answer is written once the host has the change.
 */
export function startMedia({ paths, log, onStop }: ServiceContext): CdDrive {
  const lun = paths.onMachine(DEFAULT_LUN);
  const file = join(lun, 'file');
  const listeners = new Set<MediumListener>();
  const changes = new SerialQueue();

  mkdirSync(lun, { recursive: true });
  for (const [attribute, value] of Object.entries(ATTRIBUTES)) {
    if (!existsSync(join(lun, attribute))) writeFileSync(join(lun, attribute), value);
  }

  const read = (): string => readFileSync(file, 'utf8');
  let medium = read().trim() || undefined;

  async function tellHost(wanted: string | undefined): Promise<void> {
    try {
      if (wanted !== undefined && !existsSync(wanted)) throw new Error(`there is no ${wanted}`);
      await Promise.all([...listeners].map((listener) => listener(wanted)));
      medium = wanted;
    } catch (error) {
      log.warn(`The host's CD drive failed: ${messageOf(error)}`);
      medium = undefined;
    }
  }

  async function answer(): Promise<void> {
    const written = read();
    const wanted = written.trim() || undefined;
    if (wanted !== medium) await tellHost(wanted);

    const reply = medium === undefined ? '' : `${medium}\n`;
    // A newer write gets a turn of its own.
    if (written === reply || read() !== written) return;
    writeFileSync(`${file}.new`, reply);
    renameSync(`${file}.new`, file);
  }

  const answerInTurn = (): void =>
    void changes.run(answer).catch((error: unknown) => log.warn(`CD drive: ${messageOf(error)}`));
  const watcher = watch(lun, (_, name) => name === 'file' && answerInTurn());
  answerInTurn();
  onStop(() => {
    watcher.close();
    return changes.drained();
  });

  return {
    get medium() {
      return medium;
    },
    onChange(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
  };
}
