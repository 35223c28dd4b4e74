import { Listeners } from '@pilotlight/bus';
import { type BootRecord, otherSlot, type Slot } from '@pilotlight/firmware/boot-record';
import { NotAllowed, Unavailable } from '@pilotlight/interfaces/errors';
import { ImageError, UpdateError } from '@pilotlight/interfaces/software';
import { type Events, type Log, messageOf } from '@pilotlight/service';
import { judge } from './failure.ts';
import { writeImage } from './flash/write-image.ts';
import type { CheckedImage } from './image/inspect.ts';
import type { Role } from './role.ts';
import { withEmptied, withInstalled, withPriority } from './slots.ts';
import { flashedVersions, type Staged, type Version } from './version.ts';

interface Candidate extends Version, Staged {
  /** Its latest activation. `ended` resolves once the outcome shows. */
  attempt?: { aborter: AbortController; ended: Promise<unknown> };
}

export interface UpdaterPorts {
  role: Role;
  inspect(image: Staged, capacity: number, signal: AbortSignal): Promise<CheckedImage>;
  /** Has the image manager delete its copy. */
  discard(id: string): Promise<unknown>;
  appliesAtOnce(): Promise<boolean>;
  events: Events;
  log: Log;
  stopping: AbortSignal;
  report(error: unknown): void;
}

/** Takes one item's versions through their activation states. */
export class Updater {
  readonly changes: Listeners;
  readonly #candidates = new Map<string, Candidate>();
  /** What is changing the slots now; only one thing may. */
  #job: { description: string; finished: Promise<unknown> } | undefined;

  constructor(private readonly ports: UpdaterPorts) {
    this.changes = new Listeners(ports.report);
    ports.role.flash.changes.add(() => this.changes.emit());
  }

  /** Where a version is both, being installed counts over being staged, and that over a rollback. */
  get versions(): Version[] {
    const flashed = this.#flashed();
    const installed = flashed.filter(({ state }) => state === 'Active');
    const all = [...flashed, ...this.#candidates.values(), ...installed];
    return [...new Map(all.map((version) => [version.id, version])).values()];
  }

  /** Tells of all that the image manager holds now. */
  setStaged(images: readonly Staged[]): void {
    for (const { id, state } of this.#candidates.values()) {
      const isGone = !images.some((image) => image.id === id);
      if (isGone && state !== 'Activating') this.#candidates.delete(id);
    }
    for (const image of images.filter(({ id }) => !this.#candidates.has(id))) {
      const fresh = { state: 'NotReady', isRequested: false, progress: 0 } as const;
      const candidate = { ...image, ...fresh };
      this.#candidates.set(image.id, candidate);
      this.#assess(candidate).catch(this.ports.report);
    }
    this.changes.emit();
  }

  /** Returns once the activation has begun. A request for a NotReady version waits for its check. */
  activate(id: string): void {
    const { state, release, failure } = this.#find(id);
    const candidate = this.#candidates.get(id);

    if (state === 'Activating' || state === 'Active') return;
    if (state === 'Invalid') throw NotAllowed(`${release.version} is invalid: ${failure?.reason}`);
    if (!candidate) throw NotAllowed(`${release.version} was rolled back; upload it again`);

    if (state === 'NotReady') this.#set(candidate, { isRequested: true });
    else this.#begin(candidate);
  }

  /** Takes back a request. Returns once nothing is being written, or throws if it is too late. */
  async abort(id: string): Promise<void> {
    const candidate = this.#candidates.get(id);
    if (candidate?.state === 'Activating') {
      candidate.attempt?.aborter.abort(UpdateError.Aborted('The activation was aborted'));
      await candidate.attempt?.ended;
    } else if (candidate) {
      this.#set(candidate, { isRequested: false });
    }

    const { state, release } = this.#find(id);
    if (state === 'Active') throw NotAllowed(`${release.version} is installed; delete it instead`);
  }

  setPriority(id: string, priority: number): Promise<void> {
    return this.exclusively('a priority is being changed', () =>
      this.#update((record) => withPriority(record, this.#slotOf(id), priority)),
    );
  }

  /** Removes a version from the flash. Its bytes stay until the slot is next written. */
  delete(id: string): Promise<void> {
    return this.exclusively('a version is being deleted', () => this.#empty(this.#slotOf(id)));
  }

  /** Deletes all that can be: every version but the running one. */
  async deleteAll(): Promise<void> {
    for (const id of [...this.#candidates.keys()]) await this.ports.discard(id);
    for (const { id, isRunning } of this.#flashed()) if (!isRunning) await this.delete(id);
  }

  /** Throws Unavailable at once if the slots are being changed already. */
  exclusively<T>(description: string, work: () => Promise<T>): Promise<T> {
    if (this.#job) throw Unavailable(`The flash is busy: ${this.#job.description}`);

    const finished = work().finally(() => {
      this.#job = undefined;
    });
    this.#job = { description, finished };
    return finished;
  }

  async drained(): Promise<void> {
    await this.#job?.finished.catch(() => undefined);
    await this.ports.role.flash.drained();
  }

  #flashed(): Version[] {
    const { role } = this.ports;
    return flashedVersions(role.flash.record, role.running(role.flash.record));
  }

  #find(id: string): Version {
    const version = this.versions.find((one) => one.id === id);
    if (!version) throw NotAllowed(`Version ${id} has gone`);
    return version;
  }

  #slotOf(id: string): Slot {
    const { slot } = this.#flashed().findLast((version) => version.id === id) ?? {};
    if (!slot) throw NotAllowed(`Version ${id} is not in the flash`);
    return slot;
  }

  #set(version: Version, changes: Partial<Version>): void {
    Object.assign(version, changes);
    this.changes.emit();
  }

  #update(change: (record: BootRecord) => BootRecord): Promise<void> {
    const { role } = this.ports;
    return role.flash.update((record) => role.switched(record, change(record)));
  }

  #empty(slot: Slot): Promise<void> {
    return this.#update((record) => {
      const running = this.ports.role.running(record);
      if (slot === running) throw NotAllowed('The running version cannot be removed');
      if (record.trial === running) {
        throw Unavailable('The other slot is kept until the new version has reached Ready');
      }
      return withEmptied(record, slot);
    });
  }

  async #check(
    candidate: Candidate,
    signal: AbortSignal,
  ): Promise<{ image: CheckedImage; slot: Slot }> {
    const { role, inspect } = this.ports;
    if (role.flash.obstacle) throw ImageError.ImageFailure(role.flash.obstacle);

    const slot = otherSlot(role.running(role.flash.record));
    const capacity = await (await role.flash.device(slot)).capacity();
    return { image: await inspect(candidate, capacity, signal), slot };
  }

  async #assess(candidate: Candidate): Promise<void> {
    const { id, release } = candidate;
    const flashed = this.#flashed().findLast((version) => version.id === id);
    // An activation got as far as the switch, but not as far as tidying up.
    if (flashed?.state === 'Active') return void (await this.ports.discard(id));

    try {
      if (flashed) await this.delete(id);
      const { image } = await this.#check(candidate, this.ports.stopping);
      if (this.#candidates.get(id) !== candidate) return;
      if (!image.isVerified) {
        this.ports.log.warn(`${release.version} is accepted unverified: this board has no keys`);
      }

      this.#set(candidate, { state: 'Ready' });
      if (candidate.isRequested) this.#begin(candidate);
    } catch (error) {
      if (this.#candidates.get(id) === candidate) this.#fail(candidate, error);
    }
  }

  #begin(candidate: Candidate): void {
    const description = `${candidate.release.version} is being activated`;
    const aborter = new AbortController();
    const signal = AbortSignal.any([aborter.signal, this.ports.stopping]);

    const ended = this.exclusively(description, () => this.#install(candidate, signal))
      .then(
        (restartNow) => this.#finish(candidate, restartNow),
        (error: unknown) => this.#fail(candidate, signal.aborted ? signal.reason : error),
      )
      .catch(this.ports.report);
    candidate.attempt = { aborter, ended };
  }

  /** Until the last step the boot record says nothing of the idle slot, so a crash loses nothing. */
  async #install(candidate: Candidate, signal: AbortSignal): Promise<boolean> {
    const { role, appliesAtOnce } = this.ports;
    this.#set(candidate, {
      state: 'Activating',
      isRequested: true,
      failure: undefined,
      progress: 0,
    });

    const restartNow = await appliesAtOnce();
    // Again, since the keys, the field mode or the files may have changed.
    const { image, slot } = await this.#check(candidate, signal);

    signal.throwIfAborted();
    await this.#empty(slot);
    await writeImage(await role.flash.device(slot), image.parts, {
      signal,
      onProgress: (progress) => {
        if (progress !== candidate.progress) this.#set(candidate, { progress });
      },
    });

    signal.throwIfAborted();
    await this.#update((record) => withInstalled(record, slot, image.release));
    return restartNow;
  }

  async #finish({ id, release }: Candidate, restartNow: boolean): Promise<void> {
    const { role, log, discard } = this.ports;
    log.info({ id, version: release.version }, 'Activated an image');

    await discard(id).catch((error: unknown) =>
      log.warn(`${id} stays staged: ${messageOf(error)}`),
    );
    this.#candidates.delete(id);
    if (!restartNow) return;
    await role
      .restart()
      .catch((error: unknown) =>
        log.error(`Cannot restart onto ${release.version}: ${messageOf(error)}`),
      );
  }

  #fail(candidate: Candidate, error: unknown): void {
    const { events, log, stopping } = this.ports;
    if (stopping.aborted) return;

    const { id, release } = candidate;
    const { state, cause, reason, severity } = judge(error);

    log.warn({ id, version: release.version }, `Image is ${state}: ${reason}`);
    events.record({
      message: cause,
      severity,
      data: { VERSION: release.version, VERSION_ID: id, REASON: reason },
    });
    this.#set(candidate, { state, failure: { cause, reason }, isRequested: false });
  }
}
