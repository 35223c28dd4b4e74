import { type ErrorReporter, Listeners, type Unsubscribe } from '@pilotlight/bus';
import { type Log, messageOf, SerialQueue } from '@pilotlight/service';
import type { Fault, Host } from '../host/host.ts';
import type { Rails } from '../rails.ts';

/** The host's power. It counts as on only once the host runs, and as off once it has stopped. */
export class Supply implements Rails {
  readonly #queue = new SerialQueue();
  readonly #changes: Listeners<boolean>;
  #isPowered = false;

  constructor(
    private readonly host: Host,
    private readonly faults: ReadonlySet<Fault>,
    private readonly log: Log,
    report: ErrorReporter,
  ) {
    this.#changes = new Listeners(report);
  }

  get isPowered(): boolean {
    return this.#isPowered;
  }

  onChange(listener: (isPowered: boolean) => unknown): Unsubscribe {
    return this.#changes.add(listener);
  }

  /** Never rejects: a host that fails to start is a power-good that does not come. */
  switch(on: boolean): Promise<void> {
    return this.#queue.run(async () => {
      if (on === this.#isPowered || (on && this.faults.has('NoPowerGood'))) return;

      try {
        await (on ? this.host.powerOn() : this.host.powerOff());
        this.#isPowered = on;
        this.#changes.emit(on);
      } catch (error) {
        this.log.error(`Cannot turn the host ${on ? 'on' : 'off'}: ${messageOf(error)}`);
      }
    });
  }

  /** Does something to the host in its turn. False if it had no power by then. */
  withHost(act: (host: Host) => Promise<void>): Promise<boolean> {
    return this.#queue.run(async () => {
      if (!this.#isPowered) return false;
      await act(this.host);
      return true;
    });
  }
}
