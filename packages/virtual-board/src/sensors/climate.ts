import type { Clock } from '@pilotlight/service';
import type { Rails } from '../rails.ts';
import type { Conditions, Probe } from './probe.ts';
import type { Slots } from './slots.ts';

const STEP_MS = 1000;

/** Moves all of the board's readings on. It has a timer only while something is changing. */
export class Climate {
  readonly #fans: readonly Probe[];
  readonly #others: readonly Probe[];
  #cancelStep: (() => void) | undefined;

  constructor(
    probes: readonly Probe[],
    private readonly slots: Slots,
    private readonly rails: Rails,
    private readonly clock: Clock,
    private readonly noisePercent: number,
  ) {
    this.#fans = probes.filter((probe) => probe.isFan);
    this.#others = probes.filter((probe) => !probe.isFan);
  }

  update(timePasses = false): void {
    const conditions: Conditions = {
      isPowered: this.rails.isPowered,
      airflow: 1,
      isPulled: (part) => this.slots.isPulled(part),
      noise: () => 1 + ((Math.random() * 2 - 1) * this.noisePercent) / 100,
    };

    for (const fan of this.#fans) fan.update(conditions, timePasses);
    const effort = this.#fans.reduce((sum, fan) => sum + fan.effort, 0);
    if (this.#fans.length > 0) conditions.airflow = effort / this.#fans.length;

    const moving = this.#others.filter((probe) => probe.update(conditions, timePasses));
    if (moving.length === 0 && this.noisePercent === 0) return;

    this.#cancelStep ??= this.clock.after(STEP_MS, () => {
      this.#cancelStep = undefined;
      this.update(true);
    });
  }

  close(): void {
    this.#cancelStep?.();
  }
}
