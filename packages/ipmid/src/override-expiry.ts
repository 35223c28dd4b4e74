// IPMI 2.0, section 28.12: boot flags lapse unless the host restarts within a minute, so that a
// client that fails half-way leaves no surprise for some later boot.

import { isDeepStrictEqual } from 'node:util';
import { unlessAbsent } from '@pilotlight/bus';
import {
  BOOT_PATH,
  BootOverride,
  type BootOverrideValues,
  bootChanges,
  IpmiBootOptions,
} from '@pilotlight/interfaces/control';
import { HOST_PATH, Host } from '@pilotlight/interfaces/state';
import { Alarm } from './alarm.ts';
import type { Context } from './context.ts';
import { lazy } from './lazy.ts';

const VALID_FOR_MS = 60_000;

/** In boot option 3. */
const KEEP_AFTER_TIMEOUT = 0x08;

export class OverrideExpiry {
  readonly #alarm: Alarm;
  readonly #watchHost: () => Promise<unknown>;
  #written: BootOverrideValues | undefined;

  constructor(private readonly context: Context) {
    const { bus, mapper, clock, onStop } = context;
    this.#alarm = new Alarm(clock, () => void unlessAbsent(this.#expire()).catch(bus.report));
    onStop(() => this.cancel());

    // The start may be asked for at any front door, and firmware can take minutes to read the flags.
    this.#watchHost = lazy(() =>
      mapper.client(Host, HOST_PATH).onChange(({ CurrentHostState, RequestedHostTransition }) => {
        const isAsked = RequestedHostTransition && RequestedHostTransition !== 'Off';
        const starts = ['TransitioningToRunning', 'Running'].includes(CurrentHostState ?? '');
        if (isAsked || starts) this.cancel();
      }),
    );
  }

  /** A persistent override is a setting, not a request for the next boot, and does not lapse. */
  async flagsWritten(override: BootOverrideValues): Promise<void> {
    await this.#watchHost();
    this.#written = override;
    if (override.Enabled && override.OneTime) this.#alarm.start(VALID_FOR_MS);
    else this.cancel();
  }

  /** Gives the full minute again, for a client that powers off before it powers on. */
  extend(): void {
    if (this.#alarm.isRunning) this.#alarm.start(VALID_FOR_MS);
  }

  cancel(): void {
    this.#alarm.stop();
  }

  async #expire(): Promise<void> {
    const { mapper, log } = this.context;
    const override = mapper.client(BootOverride, BOOT_PATH);

    const clearing = await mapper.client(IpmiBootOptions, BOOT_PATH).get('ValidBitClearing');
    if (clearing & KEEP_AFTER_TIMEOUT) return;

    // A choice that has been made since, through IPMI or elsewhere, is not this timer's to end.
    const present = await override.call('Read');
    if (this.#alarm.isRunning || !isDeepStrictEqual(present, this.#written)) return;

    await override.call('Apply', bootChanges({ Enabled: false, OneTime: false }));
    log.info('The one-time boot override lapsed: the host did not start within 60 seconds');
  }
}
