// A USB mass-storage gadget's drive: Documentation/ABI/testing/configfs-usb-gadget-mass-storage.

import { constants, readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InternalFailure, Unavailable } from '@pilotlight/interfaces/errors';
import { type Clock, errnoOf } from '@pilotlight/service';

const CONFIRM_LIMIT_MS = 15_000;
const CONFIRM_POLL_MS = 10;

/** An errno from inside the kernel, for which Node has no name. */
const ETOOSMALL = 525;

/** The gadget's own attribute that names its USB controller, seen from the drive's folder. */
const CONTROLLER = '../../../UDC';

export class Gadget {
  constructor(
    private readonly lun: string,
    private readonly clock: Pick<Clock, 'monotonic' | 'after'>,
  ) {}

  /** The file in the drive, or ''. The host can eject it, and the kernel tells nobody. */
  get backingFile(): string {
    return (this.#read('file') ?? '').replace(/( \(deleted\))?\n$/, '');
  }

  /** Why the host cannot see the drive, if it cannot. */
  get fault(): string | undefined {
    if (this.#read('file') === undefined) return `There is no USB drive at ${this.lun}`;
    if (!this.#read(CONTROLLER)?.trim()) return 'The USB gadget is not bound to a controller';
    return undefined;
  }

  /** The drive must be empty: only then does the kernel let its kind be changed. */
  async attach(path: string): Promise<void> {
    const { fault } = this;
    if (fault) throw Unavailable(fault);

    try {
      for (const attribute of ['removable', 'ro', 'cdrom']) {
        if (this.#read(attribute) !== '1\n') await this.#write(attribute, '1\n');
      }
      await this.#write('file', path);
    } catch (error) {
      const isTooSmall = (error as NodeJS.ErrnoException).errno === -ETOOSMALL;
      const reason = isTooSmall ? 'a CD holds at least 600 KiB' : errnoOf(error);
      throw InternalFailure(`The drive refuses the image: ${reason}`);
    }

    // The kernel ends its answer with a newline, and so it differs from what was written.
    await this.#until((text) => text === '' || text.endsWith('\n'), 'take the image');
    if (this.backingFile === '') throw InternalFailure('The drive refuses the image');
  }

  async detach(): Promise<void> {
    if (!this.#read('file')) return;

    try {
      await this.#write('file', '\n').catch((error: unknown) => {
        // A host locks the tray while the medium is mounted.
        if (errnoOf(error) !== 'EBUSY') throw error;
        return this.#write('forced_eject', '1\n');
      });
    } catch (error) {
      throw InternalFailure(`The drive does not give up the medium: ${errnoOf(error)}`);
    }
    await this.#until((text) => text === '', 'give up the medium');
  }

  async #until(isDone: (text: string) => boolean, what: string): Promise<void> {
    const deadline = this.clock.monotonic() + CONFIRM_LIMIT_MS;

    while (!isDone(this.#read('file') ?? '')) {
      if (this.clock.monotonic() > deadline) throw InternalFailure(`The drive does not ${what}`);
      await new Promise<void>((resolve) => this.clock.after(CONFIRM_POLL_MS, resolve));
    }
  }

  #read(attribute: string): string | undefined {
    try {
      return readFileSync(join(this.lun, attribute), 'utf8');
    } catch {
      return undefined;
    }
  }

  #write(attribute: string, text: string): Promise<void> {
    const flag = constants.O_WRONLY | constants.O_TRUNC;
    return writeFile(join(this.lun, attribute), text, { flag });
  }
}
