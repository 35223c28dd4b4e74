import type { ErrorReporter } from '@pilotlight/bus';
import { type Clock, SerialQueue, sleep } from '@pilotlight/service';
import { BmcDriver } from './bmc-driver.ts';
import { boot } from './firmware.ts';
import type { Host, HostSocket, Phase } from './host.ts';
import { Shell } from './shell.ts';
import { SystemInterface } from './system-interface.ts';

const FEEDS_PER_INTERVAL = 4;

export interface HostTimes {
  bootMs: number;
  shutdownMs: number;
}

/** What the processor is busy with. It ends all at once, at a reset or when the power goes. */
interface Activity {
  readonly signal: AbortSignal;
  readonly bmc: BmcDriver;
  /** False once the host is on its way down. */
  readonly takesRequests: boolean;
  hasHalted?: boolean;
  shell?: Shell;
  watchdogSeconds?: number;
  stopFeeding?: () => void;
}

/** A host with just enough firmware and operating system to keep a BMC honest. */
export class SimulatedHost implements Host {
  readonly #attending = new SerialQueue();
  #link: SystemInterface | undefined;
  #stopper = new AbortController();
  #activity: Activity | undefined;

  constructor(
    private readonly socket: HostSocket,
    private readonly times: HostTimes,
    private readonly clock: Clock,
    private readonly report: ErrorReporter,
  ) {
    socket.serial.onInput((bytes) => this.#spawn(({ shell }) => shell?.type(bytes)));
  }

  async powerOn(): Promise<void> {
    this.#link = new SystemInterface(this.socket.ipmiSocket, this.clock, () => this.#attend(false));
    this.#boot();
  }

  async powerOff(): Promise<void> {
    this.#stop('Off');
    this.#link?.close();
    this.#link = undefined;
  }

  async setReset(isAsserted: boolean): Promise<void> {
    if (isAsserted) this.#stop('Halted');
    else this.#boot();
  }

  async pressPowerButton(): Promise<void> {
    if (this.#activity?.hasHalted) this.socket.poweredOff();
    else this.#attend(true);
  }

  async nmi(): Promise<void> {
    if (this.#activity) this.#print('NMI received');
  }

  async hang(): Promise<void> {
    this.#stop('Hung');
  }

  async crash(): Promise<void> {
    this.#print('Machine check: the processor has stopped');
    this.#stop('Crashed');
  }

  async shutDown(): Promise<void> {
    this.#goDown(() => this.socket.poweredOff());
  }

  #boot(): void {
    this.#begin(true);
    this.socket.bootBegan();
    this.socket.entered('Firmware');

    this.#spawn(async (activity) => {
      const { bmc, signal } = activity;
      const phase = await boot({
        socket: this.socket,
        bmc,
        print: (line) => this.#print(line),
        pause: (fraction) => sleep(this.clock, this.times.bootMs * fraction, signal),
      });
      if (phase === 'Hung') return this.#stop(phase);

      this.socket.entered(phase);
      activity.shell = this.#openShell(activity, phase === 'Setup' ? 'setup> ' : 'host# ');
    });
  }

  #openShell(activity: Activity, prompt: string): Shell {
    const ports = {
      prompt,
      bmc: activity.bmc,
      write: (text: string) => this.socket.serial.write(text),
      watchdog: (seconds: number) => this.#setWatchdog(activity, seconds),
      reboot: () => this.#goDown(() => this.#boot()),
      powerOff: () => void this.shutDown(),
    };
    return new Shell(ports, activity.signal);
  }

  async #setWatchdog(activity: Activity, seconds: number): Promise<boolean> {
    if (!(await activity.bmc.setOsWatchdog(seconds))) return false;
    activity.stopFeeding?.();
    activity.watchdogSeconds = seconds;

    const feedLater = (): void => {
      activity.stopFeeding = this.clock.after((seconds * 1000) / FEEDS_PER_INTERVAL, () => {
        this.#spawn(({ bmc }) => bmc.feedWatchdog());
        feedLater();
      });
    };
    if (seconds) feedLater();
    return true;
  }

  /**
   * Answers attention or the power button. Asked in band, the host halts and leaves the power to
   * the BMC, which may want it kept on. Asked only by the button, it turns the power off itself.
   */
  #attend(isButton: boolean): void {
    if (!this.#activity?.takesRequests) return;

    // One fetch at a time, or the button could miss a request that attention is just fetching.
    this.#spawn(({ bmc, signal }) =>
      this.#attending.run(async () => {
        const isAskedInBand = await bmc.fetchSoftOff();
        if (signal.aborted || !(isAskedInBand || isButton)) return;

        if (this.socket.faults.has('IgnoreSoftOff')) this.#print('Ignoring a request to shut down');
        else if (isAskedInBand) this.#goDown((isHeard) => isHeard || this.socket.poweredOff());
        else await this.shutDown();
      }),
    );
  }

  #goDown(finish: (isHeard: boolean) => unknown): void {
    const isWatched = Boolean(this.#activity?.watchdogSeconds);
    this.#begin(false);
    this.#print('');
    this.#print('Shutting down');

    this.#spawn(async (activity) => {
      const { bmc, signal } = activity;
      await sleep(this.clock, this.times.shutdownMs, signal);
      if (isWatched) await bmc.setOsWatchdog(0);
      this.#print('System halted');
      this.socket.entered('Halted');

      const isHeard = await bmc.reportHalted();
      activity.hasHalted = true;
      finish(isHeard);
    });
  }

  #begin(takesRequests: boolean): void {
    const link = this.#link;
    this.#end();
    if (!link) return;

    const { signal } = this.#stopper;
    const bmc = new BmcDriver((request) => link.send(request), this.clock, signal);
    this.#activity = { signal, bmc, takesRequests };
  }

  #stop(phase: Phase): void {
    this.#end();
    this.socket.entered(phase);
  }

  #end(): void {
    this.#activity?.stopFeeding?.();
    this.#activity = undefined;
    this.#stopper.abort();
    this.#stopper = new AbortController();
  }

  /** Runs code on the processor, if that is running at all. */
  #spawn(work: (activity: Activity) => Promise<unknown> | undefined): void {
    const activity = this.#activity;
    if (!activity) return;

    work(activity)?.catch((error: unknown) => {
      if (!activity.signal.aborted) this.report(error);
    });
  }

  #print(line: string): void {
    this.socket.serial.write(`${line}\r\n`);
  }
}
