import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Bus, unlessAbsent } from '@pilotlight/bus';
import { SYSTEMD_SERVICE } from '@pilotlight/interfaces/systemd';
import {
  VIRTUAL_BMC_PATH,
  VIRTUAL_BOARD_SERVICE,
  VirtualBmc,
} from '@pilotlight/interfaces/virtual-bmc';
import { VIRTUAL_HOST_PATH, VirtualHost } from '@pilotlight/interfaces/virtual-host';
import {
  Board,
  type Log,
  type PrivateBus,
  type RunningService,
  SerialQueue,
  type Site,
  startPrivateBus,
  stopChild,
} from '@pilotlight/service';
import { type Instance, ServiceGroup } from '../service-group.ts';
import { Waits } from '../waits.ts';
import { resetToFactoryIfAsked } from './factory-reset.ts';
import { InitStandIn } from './init-stand-in.ts';
import { NetworkStandIn } from './network-stand-in.ts';
import { Readiness } from './readiness.ts';

/** The one service that is the server rather than its BMC: it starts first and survives reboots. */
const HARDWARE = 'virtual-board';

/** Lets the reply to a reboot request get out of its front door first. */
const REBOOT_GRACE_MS = 200;

export interface SupervisorOptions {
  site: Site;
  runtimeDir: string;
  /** The address that the front doors listen on. */
  bind: string;
  instances: readonly Instance[];
  /** False if services were left out, whose part of the board's config then goes unread. */
  isComplete: boolean;
  log: Log;
  /** The BMC is down and cannot be brought back. */
  onFailure(error: unknown): void;
}

/** Does for one process what systemd does on a board: runs a bus and the services on it. */
export class Supervisor {
  readonly #transitions = new SerialQueue();
  readonly #hardware: ServiceGroup;
  readonly #firmware: ServiceGroup;
  #privateBus: PrivateBus | undefined;
  #control:
    | { bus: Bus; init: InitStandIn; network: NetworkStandIn; readiness: Readiness }
    | undefined;
  #rebootTimer: NodeJS.Timeout | undefined;
  #isStopping = false;

  constructor(private readonly options: SupervisorOptions) {
    const { instances, site, log } = options;
    const isHardware = ({ program }: Instance): boolean => program.name === HARDWARE;

    this.#hardware = new ServiceGroup(instances.filter(isHardware), site, log);
    this.#firmware = new ServiceGroup(
      instances.filter((one) => !isHardware(one)),
      site,
      log,
    );
  }

  /** Resolves once everything answers. */
  start(): Promise<readonly RunningService[]> {
    return this.#transitions.run(async () => {
      const { site, instances, log } = this.options;
      const waits = new Waits(log);
      // The code loads while the bus starts.
      const loading = instances.map(({ program }) => program.service?.());
      await Promise.all([
        waits.during('dbus-daemon to start', this.#startBus()),
        waits.during("the services' code to load", Promise.all(loading)),
      ]);

      const bus = await Bus.connect(site.busAddress, {
        reconnect: true,
        onError: (error) => log.error({ err: error }, 'Unexpected failure'),
      });
      const init = new InitStandIn(bus, () => this.#scheduleReboot());
      const network = new NetworkStandIn(bus, site, this.options.bind);
      this.#control = { bus, init, network, readiness: await Readiness.watch(bus, waits) };
      for (const name of [SYSTEMD_SERVICE, ...NetworkStandIn.busNames]) await bus.requestName(name);

      const board = new Board(site.boardDir, log);
      await this.#hardware.start(board);
      await this.#boot(board);
      if (this.options.isComplete) await board.warnOfUnreadSections();
      return this.#firmware.running;
    });
  }

  stop(): Promise<void> {
    this.#isStopping = true;
    clearTimeout(this.#rebootTimer);

    return this.#transitions.run(async () => {
      await this.#firmware.stop();
      await this.#hardware.stop();
      await this.#control?.bus.close();
      if (this.#privateBus) await stopChild(this.#privateBus.daemon);
    });
  }

  async #startBus(): Promise<void> {
    this.#privateBus = await startPrivateBus(this.options.runtimeDir);

    // Every service reconnects by itself.
    this.#privateBus.daemon.once('exit', () => {
      if (this.#isStopping) return;
      this.options.log.warn('The bus has ended; starting it again');
      this.#startBus().catch(this.options.onFailure);
    });
  }

  async #boot(board: Board): Promise<void> {
    const { site, instances, log } = this.options;
    const names = instances.map(({ program }) => program.name).filter((name) => name !== HARDWARE);
    if (this.#control) await resetToFactoryIfAsked(this.#control.bus, site, names, log);

    this.#control?.network.boot();
    await this.#firmware.start(board);

    const running = [...this.#hardware.running, ...this.#firmware.running];
    await this.#control?.readiness.untilScanned(running.flatMap(({ busNames }) => busNames));

    const host = this.#control?.bus.client(VirtualHost, VIRTUAL_BOARD_SERVICE, VIRTUAL_HOST_PATH);
    if (host) await unlessAbsent(host.call('AwaitIntroduction'));
    this.#control?.init.setBooted(true);
    await this.#control?.readiness.untilBmcIsReady();
  }

  #scheduleReboot(): void {
    if (this.#isStopping) return;

    this.#rebootTimer ??= setTimeout(() => {
      this.#transitions.run(() => this.#reboot()).catch(this.options.onFailure);
    }, REBOOT_GRACE_MS);
  }

  async #reboot(): Promise<void> {
    const { site, log } = this.options;
    log.info('Rebooting the BMC');
    this.#control?.init.setBooted(false);

    for (const { name } of await this.#firmware.stop()) {
      await rm(join(site.runDir, name), { recursive: true, force: true });
    }
    this.#rebootTimer = undefined;

    const chip = this.#control?.bus.client(VirtualBmc, VIRTUAL_BOARD_SERVICE, VIRTUAL_BMC_PATH);
    if (chip) await unlessAbsent(chip.call('Reset'));

    await this.#boot(new Board(site.boardDir, log));
    log.info('The BMC is back');

    // After a factory reset. It goes where the banner went, and into no log.
    const password = this.#firmware.running.find((one) => one.generatedPassword)?.generatedPassword;
    if (password) process.stdout.write(`  Login  root, password ${password}\n`);
  }
}
