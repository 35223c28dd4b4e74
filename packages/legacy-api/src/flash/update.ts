// The old API knows one update to a flash at a time, and today's knows many versions. The update is
// the version that was last staged or activated, through whichever door.

import { type Infer, Listeners, leafOf, unlessAbsent } from '@pilotlight/bus';
import { Delete } from '@pilotlight/interfaces/common';
import { NotAllowed, Unavailable } from '@pilotlight/interfaces/errors';
import {
  Activation,
  ActivationFailure,
  ActivationProgress,
  type ActivationState,
  IMAGE_MANAGER_SERVICE,
  ImageError,
  SoftwareVersion,
  UpdateError,
  versionPath,
} from '@pilotlight/interfaces/software';
import { messageOf } from '@pilotlight/service';
import type { Today } from '../today.ts';

type State = Infer<typeof ActivationState>;

/** Before there is a version: an image is on its way, or did not get as far. */
export type Arrival = 'Downloading' | 'Unpacking';
type Setback = 'DownloadFailed' | 'UnpackFailed' | 'Rejected' | 'Reported';

export type Phase = 'Idle' | Arrival | Setback | State;

export interface Status {
  phase: Phase;
  /** Why it has failed, for people. */
  reason: string;
  percent: number;
}

const NEW_WORK: readonly State[] = ['NotReady', 'Ready', 'Activating'];

export class Update {
  readonly changes: Listeners;
  /** Tells that a version has been written, and is the one to boot. */
  readonly installs: Listeners;

  filename = '';
  /** The path of the version. */
  version: string | undefined;

  #arrival: { phase: Arrival; aborter: AbortController } | undefined;
  #setback: { phase: Setback; reason: string } | undefined;
  readonly #states = new Map<string, State>();

  constructor(
    private readonly today: Today,
    private readonly purposes: readonly string[],
  ) {
    const { versions } = today.mirrors;
    this.changes = new Listeners(today.bus.report);
    this.installs = new Listeners(today.bus.report);

    for (const path of versions.paths(Activation)) this.#notice(path);
    versions.onChange(({ path }) => {
      this.#notice(path);
      this.changes.emit();
    });
  }

  get status(): Status {
    const { versions } = this.today.mirrors;
    const path = this.version ?? '';
    const state = this.#states.get(path);

    // Nothing may hide that the flash is being written.
    const own = state === 'Activating' ? undefined : (this.#arrival ?? this.#setback);
    return {
      phase: own?.phase ?? state ?? 'Idle',
      reason: this.#setback?.reason ?? versions.get(path, ActivationFailure)?.Reason ?? '',
      percent: state === 'Active' ? 100 : (versions.get(path, ActivationProgress)?.Progress ?? 0),
    };
  }

  get isBusy(): boolean {
    return this.#arrival !== undefined || this.status.phase === 'Activating';
  }

  /**
   * Throws at once if an update is under way. Otherwise it resolves when the updater has accepted
   * the image that `stage` brings, and rejects if it does not.
   */
  receive(
    phase: Arrival,
    filename: string,
    stage: (signal: AbortSignal) => Promise<string>,
  ): Promise<void> {
    if (this.isBusy) throw Unavailable('An update is under way');

    const aborter = new AbortController();
    this.#start(filename);
    this.#arrival = { phase, aborter };
    this.changes.emit();

    return this.#receive(stage, aborter.signal).finally(() => {
      if (this.#arrival?.aborter === aborter) this.#arrival = undefined;
      this.changes.emit();
    });
  }

  /** Returns once the writing has begun. */
  async apply(): Promise<void> {
    const { phase, reason } = this.status;
    if (this.#arrival) throw Unavailable('The image has not arrived yet');
    if (phase === 'Invalid') throw NotAllowed(`The image was refused: ${reason}`);
    if (!this.version || phase === 'Idle') throw NotAllowed('There is no image to apply');

    this.#setback = undefined;
    await this.today.mapper.client(Activation, this.version).set('RequestedActivation', 'Active');
  }

  /** Waits for a write that is under way. Throws unless it leaves the version installed. */
  async written(): Promise<void> {
    await this.#until(() => !this.isBusy && this.status.phase !== 'NotReady');

    const { phase, reason } = this.status;
    if (phase === 'Active') return;
    throw UpdateError.ActivationFailed(reason || 'No image has been written');
  }

  /** Stops the update and drops its image. `report` stays as the status. Too late once installed. */
  async abort(report?: string): Promise<void> {
    const { version } = this;
    this.#arrival?.aborter.abort(UpdateError.Aborted('The update was aborted'));
    this.#arrival = undefined;

    if (version && this.#states.has(version)) {
      await this.today.mapper.client(Activation, version).set('RequestedActivation', 'None');
      await this.#discard(version);
    }
    this.#start('');
    if (report !== undefined) this.#setback = { phase: 'Reported', reason: report };
    this.changes.emit();
  }

  /** Leaves the last update behind, whatever became of it. */
  async reset(): Promise<void> {
    if (this.isBusy) throw Unavailable('An update is under way');
    if (this.status.phase === 'Active') this.version = undefined;
    await this.abort();
  }

  #start(filename: string): void {
    this.filename = filename;
    this.version = undefined;
    this.#setback = undefined;
  }

  #notice(path: string): void {
    const { versions } = this.today.mirrors;
    const isOurs = this.purposes.includes(versions.get(path, SoftwareVersion)?.Purpose ?? '');
    const state = isOurs ? versions.get(path, Activation)?.Activation : undefined;
    const before = this.#states.get(path);

    if (!state) return void this.#states.delete(path);
    this.#states.set(path, state);
    if (state === before) return;

    const isWritingAnother = this.#states.get(this.version ?? '') === 'Activating';
    const takesOver = state === 'Activating' || (!isWritingAnother && !this.#arrival);
    if (path !== this.version && NEW_WORK.includes(state) && takesOver) {
      this.#start('');
      this.version = path;
    }
    if (state === 'Active' && before === 'Activating') this.installs.emit();
  }

  async #receive(
    stage: (signal: AbortSignal) => Promise<string>,
    signal: AbortSignal,
  ): Promise<void> {
    let setback: Setback = 'UnpackFailed';
    try {
      const path = versionPath(await stage(AbortSignal.any([signal, this.today.stopping])));
      setback = 'Rejected';
      await this.#adopt(path, signal);
    } catch (error) {
      signal.throwIfAborted();
      if (ImageError.TransferFailed.is(error)) setback = 'DownloadFailed';
      this.#setback = { phase: setback, reason: messageOf(error) };
      throw error;
    }

    await this.#until(() => this.#states.get(this.version ?? '') !== 'NotReady');
    signal.throwIfAborted();
    const { Cause, Reason } = this.#failure();
    if (Cause) throw ImageError.ImageFailure(Reason);
  }

  #failure(): { Cause?: string; Reason: string } {
    return this.today.mirrors.versions.get(this.version ?? '', ActivationFailure) ?? { Reason: '' };
  }

  /** Makes a staged version the update, or drops it. */
  async #adopt(path: string, signal: AbortSignal): Promise<void> {
    const { versions } = this.today.mirrors;
    await versions.settled();

    const purpose = versions.get(path, SoftwareVersion)?.Purpose ?? 'Unknown';
    if (!signal.aborted && this.#states.has(path)) {
      this.version = path;
      return;
    }

    await this.#discard(path);
    signal.throwIfAborted();
    if (this.purposes.includes(purpose)) throw Unavailable('The updater is not running');
    throw ImageError.ImageFailure(`${leafOf(path)} is a ${purpose} image, not one for this flash`);
  }

  async #discard(path: string): Promise<void> {
    const { bus } = this.today;
    await unlessAbsent(bus.client(Delete, IMAGE_MANAGER_SERVICE, path).call('Delete'));
  }

  #until(isReached: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      const check = (): void => {
        if (!isReached()) return;
        unsubscribe();
        resolve();
      };
      const unsubscribe = this.changes.add(check);
      check();
    });
  }
}
