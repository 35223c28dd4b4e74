import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { SYSTEM_BUS_ADDRESS } from '@pilotlight/bus';
import type { SocketChip } from '@pilotlight/gpio/socket-chip';
import { UnsupportedRequest } from '@pilotlight/interfaces/errors';
import { BOOT_STATUS_FILE } from '@pilotlight/interfaces/state';
import { REBOOT_TARGET } from '@pilotlight/interfaces/systemd';
import { type ServiceContext, Systemd } from '@pilotlight/service';
import type { Supply } from './supply.ts';

/** The kernel's WDIOF_CARDRESET. */
const WARM_RESET = 0x20;
const POWER_ON_RESET = 0;

/** The wall socket, which feeds the BMC as well as the host. */
export class Mains {
  #isLost = false;

  constructor(
    private readonly context: ServiceContext,
    private readonly chip: SocketChip,
    private readonly supply: Supply,
  ) {
    this.#writeBootStatus(POWER_ON_RESET);
  }

  async lose(): Promise<void> {
    const { bus } = this.context;
    if (bus.address === SYSTEM_BUS_ADDRESS) {
      throw UnsupportedRequest('That would reboot this machine: it needs "pilotlight up"');
    }
    await new Systemd(bus).startUnit(REBOOT_TARGET);

    // The BMC dies with the host, so it must not see the host's power go.
    this.#isLost = true;
    this.chip.setReachable(false);
    await this.supply.switch(false);
  }

  /** The BMC's chip starts again, after a loss of power or a reboot. */
  resetBmc(): void {
    this.#writeBootStatus(this.#isLost ? POWER_ON_RESET : WARM_RESET);
    this.#isLost = false;
    this.chip.setReachable(true);
  }

  #writeBootStatus(status: number): void {
    const file = this.context.paths.onMachine(BOOT_STATUS_FILE);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `${status}\n`);
  }
}
