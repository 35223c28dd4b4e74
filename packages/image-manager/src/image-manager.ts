import { BusError } from '@pilotlight/bus';
import type { OsRelease } from '@pilotlight/firmware/os-release';
import { InternalFailure, Unavailable } from '@pilotlight/interfaces/errors';
import { ImageError } from '@pilotlight/interfaces/software';
import { type Events, errnoOf, type Log, messageOf, SerialQueue } from '@pilotlight/service';
import { removeTree, type StagedImage, type StagingArea } from './staging-area.ts';
import type { Updaters } from './updaters.ts';

const MAX_STAGED_IMAGES = 16;

export interface ImageManagerPorts {
  area: StagingArea;
  updaters: Updaters;
  osRelease(): Promise<OsRelease>;
  publish(image: StagedImage): void;
  withdraw(image: StagedImage): void;
  events: Events;
  log: Log;
  stopping: AbortSignal;
}

/** Decides which images are staged. Archives are taken one at a time. */
export class ImageManager {
  readonly #images = new Map<string, StagedImage>();
  readonly #intake = new SerialQueue();
  readonly #removals = new SerialQueue();

  constructor(private readonly ports: ImageManagerPorts) {}

  async start(): Promise<void> {
    for (const image of await this.ports.area.open()) this.#keep(image);
  }

  /** Stages a complete archive, removes the file in any case, and returns the version's id. */
  add(archive: string): Promise<string> {
    return this.#reporting(() => this.#add(archive));
  }

  /** Like `add`, for an archive that `fetch` first has to write. */
  download(fetch: (destination: string) => Promise<void>): Promise<string> {
    return this.#reporting(() =>
      this.ports.area.withScratch(async (file) => {
        await fetch(file);
        return this.#add(file);
      }),
    );
  }

  delete(id: string): Promise<void> {
    const { area, updaters, withdraw } = this.ports;

    return this.#removals.run(async () => {
      const image = this.#images.get(id);
      if (!image) return;
      if ((await updaters.stateOf(id)) === 'Activating') {
        throw Unavailable(`Version ${image.manifest.version} is being activated`);
      }

      await area.remove(image);
      this.#images.delete(id);
      withdraw(image);
      await updaters.untilDropped(id);
    });
  }

  async drained(): Promise<void> {
    await this.#intake.drained();
    await this.#removals.drained();
  }

  #add(archive: string): Promise<string> {
    const { area, updaters, log, stopping } = this.ports;

    return this.#intake.run(async () => {
      const image = await area
        .removeAbandonedUploads()
        .then(() => area.stage(archive, (unpacked) => this.#admit(unpacked), stopping))
        .finally(() => removeTree(archive));

      const { version, purpose } = image.manifest;
      log.info({ id: image.id, version, purpose }, 'Staged an image');
      this.#keep(image);
      await updaters.untilTakenUp(image.id, purpose);
      return image.id;
    });
  }

  #keep(image: StagedImage): void {
    this.#images.set(image.id, image);
    this.ports.publish(image);
  }

  async #admit({ id, manifest }: StagedImage): Promise<void> {
    const { version, purpose, machineName } = manifest;
    const running = await this.ports.osRelease();

    if (machineName !== undefined && machineName !== running.machine) {
      const here = running.machine ? `is "${running.machine}"` : 'has no name in os-release';
      throw ImageError.ImageFailure(`The image is for machine "${machineName}"; this one ${here}`);
    }

    const already = (what: string): Error =>
      ImageError.AlreadyExists(`Version ${version} (${id}) is already ${what}`);
    const isForBmc = purpose === 'BMC' || purpose === 'System';
    if (isForBmc && version === running.version) throw already('installed and running');

    const state = await this.ports.updaters.stateOf(id);
    if (state === 'Active') throw already('installed');
    if (state === 'Activating') throw already('being activated');

    // The same version again is usually a mended copy, such as one that is now signed.
    await this.delete(id);
    if (this.#images.size >= MAX_STAGED_IMAGES) {
      throw ImageError.NoSpace(`${MAX_STAGED_IMAGES} images are staged already; delete one`);
    }
  }

  /** Gives a failure its name, and records it: a file in the watched folder has no caller. */
  async #reporting(work: () => Promise<string>): Promise<string> {
    const { events, log, stopping } = this.ports;
    try {
      return await work();
    } catch (cause) {
      if (stopping.aborted) throw Unavailable('The image manager is stopping');

      const error = named(cause);
      log.warn(`Refused an image: ${error.message}`);
      const severity = ImageError.AlreadyExists.is(error) ? 'Informational' : 'Error';
      events.record({ message: error.errorName, severity, data: { REASON: error.message } });
      throw error;
    }
  }
}

function named(error: unknown): BusError {
  if (error instanceof BusError) return error;
  if (errnoOf(error) === 'ENOSPC' || errnoOf(error) === 'EDQUOT') {
    return ImageError.NoSpace('The staging area is full; delete an image and try again');
  }
  return InternalFailure(`Cannot stage the image: ${messageOf(error)}`);
}
