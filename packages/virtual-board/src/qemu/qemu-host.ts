import { existsSync } from 'node:fs';
import type { BootOverrideValues } from '@pilotlight/interfaces/control';
import { messageOf, SerialQueue, type ServiceContext } from '@pilotlight/service';
import type { Hardware, Host, HostSocket, Phase } from '../host/host.ts';
import { type BootPlan, planBoot } from './boot-plan.ts';
import { BootSettings } from './boot-settings.ts';
import { commandLine, type Machine, MEDIA_DRIVE } from './command-line.ts';
import { NO_UEFI, prepareUefi, type Uefi } from './installation.ts';
import { type Ending, QemuProcess } from './process.ts';
import type { GuestSerial } from './serial.ts';
import { enterSetup } from './setup.ts';

function firstDevice({ order: [first], entersSetup }: BootPlan): string {
  if (entersSetup) return 'setup';
  return first === 'media' ? 'cdrom' : (first ?? '');
}

/**
 * A QEMU guest. Each boot is a process of its own, because only a new command line can change the
 * firmware or take a kernel away.
 */
export class QemuHost implements Host {
  /** The board's calls, changes of medium and the guest's own resets take turns. */
  readonly #turns = new SerialQueue();
  readonly #settings: BootSettings;
  #qemu: QemuProcess | undefined;
  #medium: string | undefined;

  constructor(
    private readonly socket: HostSocket,
    private readonly guest: { machine: Machine; serial: GuestSerial },
    readonly hardware: Hardware,
    private readonly context: ServiceContext,
  ) {
    this.#settings = new BootSettings(context);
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
    if (!this.socket.faults.has('IgnoreSoftOff')) await this.shutDown();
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
    const { socket } = this;
    const { machine, serial } = this.guest;
    const { options } = machine;
    const { clock, log, bus } = this.context;

    const request = await this.#settings.read();
    const override = options.kernel?.isFirmware ? undefined : request?.override;
    const medium = this.#medium && existsSync(this.#medium) ? this.#medium : undefined;
    const plan = planBoot(options, override?.Enabled ? override : undefined, Boolean(medium));
    if (plan.isDeviceMissing) log.warn('The guest lacks the device that the boot override names');

    const uefi = await this.#uefiFor(override);
    const bootType = uefi ? 'EFI' : 'Legacy';
    const args = commandLine(machine, { plan, uefi, medium, guid: request?.guid });
    log.debug({ args }, 'Starting QEMU');

    const qemu = await QemuProcess.start(options.program, args, clock);
    this.#qemu = qemu;
    qemu.ended.then((end) => this.#turns.run(() => this.#follow(qemu, end))).catch(bus.report);
    socket.bootBegan();
    if (socket.faults.has('HangInBoot')) return socket.entered('Hung');

    if (override) await this.#settings.settle(override, bootType);
    await qemu.tell('cont');
    socket.bootedFrom(firstDevice(plan));
    socket.entered(plan.entersSetup ? 'Setup' : 'Running');
    if (plan.entersSetup) enterSetup(qemu, bootType, serial, clock).catch(bus.report);
  }

  async #uefiFor(override: BootOverrideValues | undefined): Promise<Uefi | undefined> {
    const { options } = this.guest.machine;
    const { paths, log } = this.context;
    if (!options.isAlwaysUefi && override?.BootType !== 'EFI') return undefined;

    const uefi = await prepareUefi(options, paths.state, override?.Enabled && override.CMOSClear);
    if (!uefi) log.warn(`Booting through the BIOS. ${NO_UEFI}`);
    return uefi;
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
    if (ending.cause === 'panic') log.warn("The host is off: the guest's kernel has panicked");
    if (ending.cause === 'failure') log.error(`The host is off: QEMU: ${ending.reason}`);
    this.#qemu = undefined;
    this.socket.poweredOff();
  }

  #tell(command: string, phase?: Phase): Promise<void> {
    return this.#turns.run(async () => {
      await this.#qemu?.tell(command);
      if (phase) this.socket.entered(phase);
    });
  }

  async #changeMedium(filename: string | undefined): Promise<void> {
    const id = MEDIA_DRIVE;
    this.#medium = undefined;

    // By force, since a guest that has mounted the disc locks the tray.
    await this.#qemu?.tell('eject', { id, force: true });
    if (filename) await this.#qemu?.tell('blockdev-change-medium', { id, filename, format: 'raw' });
    this.#medium = filename;
  }
}
