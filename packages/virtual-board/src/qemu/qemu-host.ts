import type { BootOverride } from '@pilotlight/ipmi/boot-flags';
import { messageOf, SerialQueue, type ServiceContext } from '@pilotlight/service';
import { BmcDriver } from '../host/bmc-driver.ts';
import type { Host, HostSocket, Phase } from '../host/host.ts';
import { SystemInterface } from '../host/system-interface.ts';
import { type BootPlan, planBoot } from './boot-plan.ts';
import { commandLine, type Machine, MEDIA_DRIVE } from './command-line.ts';
import { prepareUefi } from './installation.ts';
import { type Ending, QemuProcess } from './process.ts';

function firstDevice({ order: [first], entersSetup }: BootPlan): string {
  if (entersSetup) return 'setup';
  return first === 'media' ? 'cdrom' : (first ?? '');
}

/**
 * A QEMU guest. Each boot is a process of its own, because QEMU's firmware never asks a BMC what to
 * boot, and only a new command line can change the firmware or take a kernel away.
 */
export class QemuHost implements Host {
  /** The board's calls, changes of medium and the guest's own resets take turns. */
  readonly #turns = new SerialQueue();
  #qemu: QemuProcess | undefined;
  #medium: string | undefined;

  constructor(
    private readonly socket: HostSocket,
    private readonly machine: Machine,
    private readonly context: ServiceContext,
  ) {
    this.#medium = socket.drive.medium;
    socket.drive.onChange((medium) => this.#turns.run(() => this.#changeMedium(medium)));
  }

  powerOn(): Promise<void> {
    return this.#turns.run(() => this.#boot());
  }

  powerOff(): Promise<void> {
    return this.#turns.run(() => this.#end('Off'));
  }

  setReset(isAsserted: boolean): Promise<void> {
    return this.#turns.run(() => (isAsserted ? this.#end('Halted') : this.#reboot()));
  }

  async pressPowerButton(): Promise<void> {
    if (!this.socket.faults.has('IgnoreSoftOff')) await this.#tell('system_powerdown');
  }

  nmi(): Promise<void> {
    return this.#tell('inject-nmi');
  }

  hang(): Promise<void> {
    return this.#tell('stop', 'Hung');
  }

  crash(): Promise<void> {
    return this.#tell('stop', 'Crashed');
  }

  shutDown(): Promise<void> {
    return this.#tell('system_powerdown');
  }

  async #boot(): Promise<void> {
    const { socket, machine } = this;
    const { options } = machine;
    const { clock, paths, log } = this.context;

    const override = options.kernel?.isFirmware ? undefined : await this.#takeOverride();
    const plan = planBoot(options, override, this.#medium !== undefined);
    const uefi = options.isAlwaysUefi ? await prepareUefi(options, paths.state) : undefined;

    const args = commandLine(machine, { plan, uefi, medium: this.#medium });
    log.debug({ args }, 'Starting QEMU');
    const qemu = await QemuProcess.start(options.program, args, clock);
    this.#qemu = qemu;
    void qemu.ended.then((ending) => this.#turns.run(() => this.#follow(qemu, ending)));

    socket.bootBegan();
    if (socket.faults.has('HangInBoot')) return socket.entered('Hung');

    await qemu.execute('cont');
    socket.bootedFrom(firstDevice(plan));
    socket.entered(plan.entersSetup ? 'Setup' : 'Running');
  }

  async #takeOverride(): Promise<BootOverride | undefined> {
    const { clock, stopping } = this.context;
    const link = new SystemInterface(this.socket.ipmiSocket, clock, () => undefined);
    try {
      return await new BmcDriver((one) => link.send(one), clock, stopping).takeBootOverride();
    } finally {
      link.close();
    }
  }

  /** A guest that cannot start again is off. */
  async #reboot(): Promise<void> {
    try {
      await this.#end('Halted');
      await this.#boot();
    } catch (error) {
      this.context.log.error(`Cannot restart the host: ${messageOf(error)}`);
      this.socket.poweredOff();
    }
  }

  async #end(phase: Phase): Promise<void> {
    const qemu = this.#qemu;
    this.#qemu = undefined;
    await qemu?.stop();
    this.socket.entered(phase);
  }

  /** Deals with an end that the board did not ask for. */
  async #follow(qemu: QemuProcess, ending: Ending): Promise<void> {
    if (qemu !== this.#qemu) return;
    if (ending.cause === 'reset') return this.#reboot();

    const { log } = this.context;
    if (ending.cause === 'panic') log.warn("The guest's kernel has panicked; the host is off");
    if (ending.cause === 'failure')
      log.error(`QEMU has failed, so the host is off: ${ending.reason}`);
    this.#qemu = undefined;
    this.socket.poweredOff();
  }

  #tell(command: string, phase?: Phase): Promise<void> {
    return this.#turns.run(async () => {
      await this.#qemu?.execute(command);
      if (phase) this.socket.entered(phase);
    });
  }

  async #changeMedium(filename: string | undefined): Promise<void> {
    const id = MEDIA_DRIVE;
    this.#medium = undefined;

    // By force, since a guest that has mounted the disc locks the tray.
    await this.#qemu?.execute('eject', { id, force: true });
    if (filename)
      await this.#qemu?.execute('blockdev-change-medium', { id, filename, format: 'raw' });
    this.#medium = filename;
  }
}
