import type { Bmc, Override, OverrideTarget } from './bmc.ts';
import type { DeviceType } from './machine.ts';
import type { InterfaceSettings } from './network-settings.ts';
import type { Status } from './status.ts';

const DEVICE_TYPES: Record<OverrideTarget, DeviceType[]> = {
  Network: ['network'],
  Disk: ['disk', 'usb'],
  CDROM: ['optical'],
  USB: ['usb'],
  Safe: [],
  Setup: [],
};

/** What the BMC asks of this boot. */
export class Overrides {
  boot: Override<OverrideTarget> | undefined;
  network: Override<InterfaceSettings> | undefined;
  mailbox: string[] | undefined;

  constructor(
    private readonly bmc: Bmc | undefined,
    private readonly status: Status,
  ) {}

  get deviceTypes(): DeviceType[] {
    return this.boot ? DEVICE_TYPES[this.boot.value] : [];
  }

  get stopAutoboot(): boolean {
    return this.boot?.value === 'Setup' || this.boot?.value === 'Safe';
  }

  /**
   * A one-time override is cleared as soon as it is read. Clearing it only on the way to a kernel
   * would repeat it after a reset at the menu, and would wipe one that was set in the meantime.
   */
  async read(): Promise<void> {
    const { bmc, status } = this;
    if (!bmc) return status.say('There is no BMC, so there are no IPMI overrides');

    const hasAnswered = await status.attempt('Cannot ask the BMC for overrides', async () => {
      this.boot = await bmc.bootOverride();
      return true;
    });
    // Each further question would hold the boot up for as long again.
    if (!hasAnswered) return;

    if (this.boot) status.say(`IPMI override: ${this.boot.value}`);
    if (this.boot?.isPersistent === false) {
      await status.attempt('Cannot clear the one-time override', () => bmc.clearBootOverride());
    }

    this.mailbox = await status.attempt('Ignored the IPMI mailbox', () => bmc.mailboxOrder());
    if (this.mailbox) status.say(`IPMI mailbox order: ${this.mailbox.join(' ')}`);

    this.network = await status.attempt('Ignored the network override', () =>
      bmc.networkOverride(),
    );
    if (this.network) status.say(`IPMI network override for ${this.network.value.mac}`);
    if (this.network?.isPersistent === false) {
      await status.attempt('Cannot clear the network override', () => bmc.clearNetworkOverride());
    }
  }

  async clearBoot(): Promise<void> {
    if (this.boot?.isPersistent) await this.bmc?.clearBootOverride();
    this.boot = undefined;
  }

  async clearNetwork(): Promise<void> {
    if (this.network?.isPersistent) await this.bmc?.clearNetworkOverride();
    this.network = undefined;
  }

  async clearMailbox(): Promise<void> {
    await this.bmc?.clearMailbox();
    this.mailbox = undefined;
  }
}
