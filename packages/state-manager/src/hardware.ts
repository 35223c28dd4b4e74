import type { Gpio, Input, Line } from '@pilotlight/gpio';
import type { PowerWiring } from '@pilotlight/gpio/power-wiring';
import { type Clock, SerialQueue, sleep } from '@pilotlight/service';
import { firstOf, type Source, timeOut } from './waiting.ts';

type PulsedLine = 'hostButton' | 'hostReset' | 'hostNmi';

/**
 * The host's power and its control lines. A board has an enable line that is held, or else only
 * the host's own power button, which a tap turns on and a long press turns off.
 */
export class Hardware {
  /** One at a time, or the end of one would cut the next short. */
  readonly #pulses = new SerialQueue();

  constructor(
    private readonly gpio: Gpio,
    readonly powerGood: Input,
    private readonly wiring: PowerWiring,
    private readonly clock: Clock,
    /** Only this ends a switching early: half of one would leave the power's state in doubt. */
    private readonly stopping: AbortSignal,
  ) {}

  has(line: PulsedLine): boolean {
    return this.wiring.lines[line] !== undefined;
  }

  /** Lets go of what an earlier run may have been holding. Power that is on is not touched. */
  async release(isSwitching: boolean): Promise<void> {
    const { hostButton, hostReset, hostNmi, powerEnable } = this.wiring.lines;
    const unused = this.powerGood.isActive === false && !isSwitching ? powerEnable : undefined;

    for (const line of [unused, hostButton, hostReset, hostNmi]) {
      if (line) await this.gpio.set(line, false);
    }
  }

  async switchOn(): Promise<void> {
    const { powerEnable } = this.wiring.lines;
    if (powerEnable) {
      // A supply that has shut itself down starts again only on an edge.
      await this.gpio.set(powerEnable, false);
      await this.gpio.set(powerEnable, true);
    } else await this.pulse('hostButton');

    await this.#untilPowerGoodIs(true);
  }

  async switchOff(): Promise<void> {
    const { powerEnable, hostButton } = this.wiring.lines;
    const untilOff = (): Promise<void> => this.#untilPowerGoodIs(false);

    if (powerEnable) return this.gpio.set(powerEnable, false).then(untilOff);

    await this.#pulses.run(async () => {
      if (hostButton && this.powerGood.isActive !== false) await this.#hold(hostButton, untilOff);
    });
  }

  /** `beforeRelease` runs at the end of the pulse, when a host in reset has fallen silent. */
  async pulse(name: PulsedLine, beforeRelease?: () => void): Promise<void> {
    const line = this.wiring.lines[name];
    if (!line) return;

    const wait = (): Promise<void> => sleep(this.clock, this.wiring.pulseMs, this.stopping);
    await this.#pulses.run(() => this.#hold(line, () => wait().then(beforeRelease)));
  }

  powerGoodBecomes<const T>(level: boolean, outcome: T): Source<T> {
    return (finish) => {
      const check = (): void => {
        if (this.powerGood.isActive === level) finish(outcome);
      };
      check();
      return this.powerGood.onChange(check);
    };
  }

  async #hold(line: Line, during: () => Promise<void>): Promise<void> {
    await this.gpio.set(line, true);
    try {
      await during();
    } finally {
      await this.gpio.set(line, false);
    }
  }

  async #untilPowerGoodIs(level: boolean): Promise<void> {
    const limitMs = this.wiring.powerGoodTimeoutMs;
    const arrived = await firstOf(
      this.stopping,
      this.powerGoodBecomes(level, true),
      timeOut(this.clock, limitMs, false),
    );
    if (!arrived)
      throw new Error(`Power-good did not ${level ? 'come' : 'go'} within ${limitMs} ms`);
  }
}
