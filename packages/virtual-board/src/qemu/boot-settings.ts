// QEMU's firmware never talks to a BMC, so the board does that part of a boot for it.

import type { Client } from '@pilotlight/bus';
import { Uuid } from '@pilotlight/interfaces/common';
import {
  BOOT_PATH,
  BootOverride,
  type BootOverrideValues,
  bootChanges,
  SYSTEM_GUID_PATH,
} from '@pilotlight/interfaces/control';
import { messageOf, type ServiceContext } from '@pilotlight/service';

/** Long enough for a BMC that is rebooting, and short enough for power-good to come in time. */
const PATIENCE_MS = 5000;

const NO_OVERRIDE = {
  Enabled: false,
  OneTime: false,
  BootSource: 'Default',
  BootMode: 'Regular',
  CMOSClear: false,
} as const;

export interface BootRequest {
  override: BootOverrideValues;
  guid: string;
}

export class BootSettings {
  readonly #override: Client<typeof BootOverride>;

  constructor(private readonly context: ServiceContext) {
    this.#override = context.mapper.client(BootOverride, BOOT_PATH);
  }

  /** Undefined if the BMC stays away. */
  async read(): Promise<BootRequest | undefined> {
    const { mapper, clock, log } = this.context;
    const patience = new AbortController();
    const cancelTimer = clock.after(PATIENCE_MS, () => patience.abort('the BMC does not answer'));

    try {
      await mapper.waitFor(BOOT_PATH, [BootOverride], patience.signal);
      const guid = await mapper.client(Uuid, SYSTEM_GUID_PATH).get('UUID');
      return { override: await this.#override.call('Read'), guid };
    } catch (error) {
      log.warn(`Booting with no override: ${messageOf(error)}`);
      return undefined;
    } finally {
      cancelTimer();
    }
  }

  /** Uses up an override that was for one boot, and corrects a boot type that could not be had. */
  async settle(used: BootOverrideValues, BootType: BootOverrideValues['BootType']): Promise<void> {
    const isUsedUp = used.Enabled && used.OneTime;
    if (!isUsedUp && used.BootType === BootType) return;

    try {
      // One that was set while QEMU started is for the next boot.
      if (JSON.stringify(await this.#override.call('Read')) !== JSON.stringify(used)) return;
      await this.#override.call('Apply', bootChanges({ ...(isUsedUp && NO_OVERRIDE), BootType }));
    } catch (error) {
      this.context.log.warn(`Cannot update the boot override: ${messageOf(error)}`);
    }
  }
}
