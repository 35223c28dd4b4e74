import { Completion, type IpmiRequest, type IpmiResponse, NetFn } from '@pilotlight/ipmi';
import { type BootOverride, decodeBootFlags, encodeBootFlags } from '@pilotlight/ipmi/boot-flags';
import { OS_BOOT_SENSOR, SET_SENSOR_READING } from '@pilotlight/ipmi/host-sensors';
import { type Clock, sleep } from '@pilotlight/service';

const SET_BOOT_OPTIONS = 0x08;
const GET_BOOT_OPTIONS = 0x09;
const BOOT_FLAGS = 5;
const BOOT_FLAGS_BYTES = 5;

const RESET_WATCHDOG = 0x22;
const SET_WATCHDOG = 0x24;
const GET_WATCHDOG = 0x25;
const TIMER_USE_MASK = 0x07;
const TIMER_RUNNING = 0x40;
const WATCHDOG_TICKS_PER_SECOND = 10;
const TimerUse = { Frb2: 1, Os: 4 } as const;
const TimeoutAction = { None: 0, HardReset: 1 } as const;

const GET_MESSAGE_FLAGS = 0x31;
const READ_EVENT_MESSAGE_BUFFER = 0x35;
const EVENT_BUFFER_FULL = 0x02;
const HOST_COMMAND_OFFSET = 11;
const SOFT_OFF = 0x04;

/** Set Sensor Reading's operation "write the assertion bits". */
const WRITE_ASSERTIONS = 0x10;

/** Firmware waits for a BMC that is restarting, but boots without one that stays away. */
const PATIENCE_MS = 10_000;
const RETRY_MS = 50;
const BMC_IS_AWAY: readonly number[] = [
  Completion.Initializing,
  Completion.NoResponse,
  Completion.Timeout,
];

/** What the host's software asks of its BMC, for the length of one boot. */
export class BmcDriver {
  #hasGivenUp = false;

  constructor(
    private readonly transmit: (request: IpmiRequest) => Promise<IpmiResponse>,
    private readonly clock: Clock,
    /** Aborts when the processor stops. */
    private readonly signal: AbortSignal,
  ) {}

  async send(request: IpmiRequest): Promise<IpmiResponse> {
    const deadline = this.clock.monotonic() + PATIENCE_MS;

    for (;;) {
      this.signal.throwIfAborted();
      const response = await this.transmit(request);
      this.signal.throwIfAborted();

      const isAway = BMC_IS_AWAY.includes(response.completion);
      this.#hasGivenUp = isAway && (this.#hasGivenUp || this.clock.monotonic() > deadline);
      if (!isAway || this.#hasGivenUp) return response;
      await sleep(this.clock, RETRY_MS, this.signal);
    }
  }

  /** The override for this boot, if there is one. A one-time override is used up. */
  async takeBootOverride(): Promise<BootOverride | undefined> {
    const reply = await this.#ask(NetFn.Chassis, GET_BOOT_OPTIONS, BOOT_FLAGS, 0, 0);
    const flags = reply?.subarray(2);
    if (flags?.length !== BOOT_FLAGS_BYTES) return undefined;

    const override = decodeBootFlags(flags);
    if (override.OneTime) {
      const none = decodeBootFlags(new Uint8Array(BOOT_FLAGS_BYTES));
      const cleared = encodeBootFlags({ ...none, BootType: override.BootType });
      await this.#ask(NetFn.Chassis, SET_BOOT_OPTIONS, BOOT_FLAGS, ...cleared);
    }
    return override.Enabled ? override : undefined;
  }

  /** Pings the timer that guards the boot. A timer with any other use is not the firmware's. */
  async feedBootWatchdog(): Promise<void> {
    if (await this.#bootCountdown()) await this.feedWatchdog();
  }

  async stopBootWatchdog(): Promise<void> {
    const countdown = await this.#bootCountdown();
    if (countdown) await this.#setWatchdog(TimerUse.Frb2, TimeoutAction.None, countdown);
  }

  /** Zero seconds stops it. False if the BMC refused. */
  async setOsWatchdog(seconds: number): Promise<boolean> {
    const action = seconds ? TimeoutAction.HardReset : TimeoutAction.None;
    const ticks = (seconds || 1) * WATCHDOG_TICKS_PER_SECOND;
    const isSet = await this.#setWatchdog(TimerUse.Os, action, [ticks & 0xff, ticks >> 8]);
    if (isSet && seconds) await this.feedWatchdog();
    return isSet;
  }

  async feedWatchdog(): Promise<void> {
    await this.#ask(NetFn.App, RESET_WATCHDOG);
  }

  /** Empties the BMC's queue of commands, and says whether a soft off was among them. */
  async fetchSoftOff(): Promise<boolean> {
    let isAsked = false;
    while (((await this.#ask(NetFn.App, GET_MESSAGE_FLAGS))?.[0] ?? 0) & EVENT_BUFFER_FULL) {
      const record = await this.#ask(NetFn.App, READ_EVENT_MESSAGE_BUFFER);
      if (!record) break;
      isAsked ||= record[HOST_COMMAND_OFFSET] === SOFT_OFF;
    }
    return isAsked;
  }

  /** Says that no operating system is running. False if the BMC did not take it. */
  async reportHalted(): Promise<boolean> {
    const noAssertions = [OS_BOOT_SENSOR, WRITE_ASSERTIONS, 0, 0, 0];
    return (await this.#ask(NetFn.Sensor, SET_SENSOR_READING, ...noAssertions)) !== undefined;
  }

  async #bootCountdown(): Promise<number[] | undefined> {
    const [use = 0, , , , low = 0, high = 0] = (await this.#ask(NetFn.App, GET_WATCHDOG)) ?? [];
    const isRunning = use & TIMER_RUNNING && (use & TIMER_USE_MASK) === TimerUse.Frb2;
    return isRunning ? [low, high] : undefined;
  }

  async #setWatchdog(use: number, action: number, countdown: number[]): Promise<boolean> {
    return (
      (await this.#ask(NetFn.App, SET_WATCHDOG, use, action, 0, 0, ...countdown)) !== undefined
    );
  }

  async #ask(netFn: number, command: number, ...bytes: number[]): Promise<Uint8Array | undefined> {
    const response = await this.send({ netFn, lun: 0, command, data: Uint8Array.from(bytes) });
    return response.completion === Completion.Ok ? response.data : undefined;
  }
}
