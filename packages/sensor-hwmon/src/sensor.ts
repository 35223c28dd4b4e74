import { join } from 'node:path';
import type { DeviceSettings } from '@pilotlight/hwmon/conf';
import { CHASSIS_PART_PATH } from '@pilotlight/interfaces/inventory';
import { READ_FAILURE_EVENT } from '@pilotlight/interfaces/sensor';
import { Episodes } from './alarms.ts';
import { Errno, ReadFailure } from './attributes.ts';
import { type Chip, inputOf } from './chip.ts';
import { controlsOf, type FanControl } from './fan.ts';
import { whileRaised } from './gpio.ts';
import { ReadTimeout, toCount } from './reader.ts';
import { SensorObject } from './sensor-object.ts';
import { calloutOf, type SensorSpec, toReading } from './spec.ts';
import type { Surroundings } from './surroundings.ts';
import { pause } from './timing.ts';

const RETRIES = 10;
const RETRY_DELAY_MS = 100;

/** When the host loses power, its rails fall this much before its state says so. */
const POWER_LOSS_NOTICE_MS = 1000;

const GONE = [Errno.ENOENT, Errno.ENODEV];

/** The chip's own word that a probe is open or shorted. */
class Faulted extends ReadFailure {}

/** Reads one channel and keeps its object true. */
export class Sensor {
  readonly file: string;

  readonly #faultFile: string | undefined;
  readonly #controls: FanControl[];
  readonly #object: SensorObject;
  readonly #failures: Episodes;
  #isPolling = false;
  #isFailing = false;
  #isClosed = false;

  constructor(
    private readonly around: Surroundings,
    readonly spec: SensorSpec,
    chip: Chip,
    { TARGET_MODE, CHASSIS = CHASSIS_PART_PATH }: DeviceSettings,
  ) {
    const fault = `${spec.channel.id}_fault`;
    this.file = inputOf(chip, spec.channel, spec.settings.AVERAGE);
    this.#faultFile = chip.files.has(fault) ? join(chip.folder, fault) : undefined;
    this.#controls = controlsOf(around, chip, spec, TARGET_MODE);
    this.#object = new SensorObject(
      around,
      spec,
      CHASSIS,
      this.#controls.map(({ served }) => served),
    );
    this.#failures = new Episodes(around.clock);
  }

  get isFailing(): boolean {
    return this.#isFailing;
  }

  /** Does nothing while the last poll is still under way. */
  async poll(): Promise<void> {
    if (this.#isPolling) return;
    this.#isPolling = true;
    try {
      const outcome = await this.#sampleWithCare();
      if (this.#isClosed) return;
      if (outcome instanceof ReadFailure) this.#fail(outcome);
      else await this.#succeed(outcome);
    } finally {
      this.#isPolling = false;
    }
  }

  /** For a sensor whose first read is taking long: shows that it exists, without a value. */
  appearIfUndecided(): void {
    if (!this.#isFailing && !this.#isClosed) this.#object.appear();
  }

  close(): void {
    this.#isClosed = true;
    this.#failures.close();
    this.#object.thresholds.close();
    this.#object.vanish();
  }

  get #isPowered(): boolean {
    return !this.spec.settings.HOST_POWERED || this.around.hostPower.isUp;
  }

  #removes({ errno }: ReadFailure): boolean {
    return GONE.includes(errno) || (this.spec.settings.REMOVERCS ?? []).includes(errno);
  }

  async #sample(): Promise<number | ReadFailure> {
    const { around, spec } = this;
    const { GPIOCHIP, GPIO, ASYNC_READ_TIMEOUT } = spec.settings;
    const read = (file: string): Promise<string> => around.reader.read(file, ASYNC_READ_TIMEOUT);

    try {
      if (this.#faultFile && toCount(await read(this.#faultFile)) !== 0) {
        return new Faulted(Errno.EIO, 'the chip reports a fault');
      }
      const isGated = GPIOCHIP !== undefined && GPIO !== undefined;
      const reading = isGated
        ? whileRaised(around, GPIOCHIP, GPIO, () => read(this.file))
        : read(this.file);
      return toReading(spec, toCount(await reading));
    } catch (error) {
      if (error instanceof ReadFailure) return error;
      throw error;
    }
  }

  /** Looks again before it brings bad news that may be about to pass. */
  async #sampleWithCare(): Promise<number | ReadFailure> {
    let outcome = await this.#sample();

    for (let left = RETRIES; left > 0 && this.#deservesRetry(outcome); left--) {
      await pause(this.around.clock, RETRY_DELAY_MS);
      outcome = await this.#sample();
    }

    const isSuspect = typeof outcome === 'number' && this.#object.thresholds.isNewlyLow(outcome);
    if (!isSuspect || !this.spec.settings.HOST_POWERED || !this.#isPowered) return outcome;
    await pause(this.around.clock, POWER_LOSS_NOTICE_MS);
    return this.#sample();
  }

  #deservesRetry(outcome: number | ReadFailure): boolean {
    if (typeof outcome === 'number' || this.#isFailing || this.#isClosed) return false;
    const isFinal = outcome instanceof ReadTimeout || outcome instanceof Faulted;
    return this.#isPowered && !isFinal && !this.#removes(outcome);
  }

  async #succeed(value: number): Promise<void> {
    // A fan whose target has moved changes speed, so there is no need to look otherwise.
    if (this.#controls.length > 0 && value !== this.#object.value) {
      await Promise.all(this.#controls.map((control) => control.refresh()));
      if (this.#isClosed) return;
    }

    this.#isFailing = false;
    this.#failures.lower();
    this.#object.showReading(value, this.#isPowered);
  }

  #fail(failure: ReadFailure): void {
    const { events, log } = this.around;
    this.#isFailing = true;
    if (this.#removes(failure)) {
      this.#object.vanish();
      return;
    }

    this.#object.showNoReading(!this.#isPowered);
    // A chip that says to try again is busy, not broken.
    if (!this.#isPowered || failure.errno === Errno.EAGAIN || !this.#failures.raise()) return;

    log.warn(`Cannot read ${this.spec.name} from ${this.file}: ${failure.message}`);
    const data = {
      SENSOR_PATH: this.#object.path,
      REASON: failure.message,
      ...calloutOf(this.spec),
    };
    events.record({ message: READ_FAILURE_EVENT, severity: 'Error', data });
  }
}
