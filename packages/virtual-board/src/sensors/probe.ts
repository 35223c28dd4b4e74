import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ChannelSettings } from '@pilotlight/hwmon/conf';
import type { Channel } from '@pilotlight/hwmon/kinds';
import { approach, type Behaviour, settledValue, USUAL_PWM } from './model.ts';

export interface Wiring {
  /** Such as `temperature/cpu0`. */
  name: string;
  channel: Channel;
  settings: ChannelSettings;
  behaviour: Behaviour;
  input: string;
  /** The file that drives a fan. */
  drive?: { file: string; mode: 'RPM' | 'PWM' };
}

export interface Conditions {
  isPowered: boolean;
  airflow: number;
  isPulled(part: string | undefined): boolean;
  /** A factor near 1. */
  noise(): number;
}

/** A reading that an operator has forced, or that reads fail. */
export type Fault = number | 'failed' | undefined;

/** NaN while the file is empty, as it is for a moment whenever it is written, or gone. */
function readCount(file: string): number {
  try {
    return Number.parseInt(readFileSync(file, 'utf8'), 10);
  } catch {
    return Number.NaN;
  }
}

/** One simulated input, and its file in sysfs. */
export class Probe {
  #fault: Fault;
  #wasForced = false;
  #value: number;
  #written: string | undefined;

  constructor(readonly wiring: Wiring) {
    this.#value = wiring.behaviour.off;
  }

  get isFan(): boolean {
    return this.wiring.channel.type === 'fan';
  }

  /** A fan's speed as a share of its usual one. */
  get effort(): number {
    const { off, on = off } = this.wiring.behaviour;
    return on > 0 ? Math.max(this.#value, 0) / on : 1;
  }

  /** Brings the file up to date. `timePasses` moves a temperature on. False once it has settled. */
  update(conditions: Conditions, timePasses: boolean): boolean {
    const isPulled = conditions.isPulled(this.wiring.settings.INVENTORY);
    const target = this.#target(conditions, isPulled);
    const isSluggish = this.wiring.channel.type === 'temp' && !this.#wasForced;
    this.#wasForced = false;

    if (!isSluggish) this.#value = target;
    else if (timePasses) this.#value = approach(this.#value, target);

    // A fan's tachometer input is on the board, and stays when the fan goes.
    if (isPulled && !this.isFan) this.#write(undefined);
    else if (this.#fault === 'failed') this.#write('');
    else
      this.#write(
        `${this.#count(this.#value * (this.#fault === undefined ? conditions.noise() : 1))}\n`,
      );
    return this.#value !== target;
  }

  /** It shows at the next update, even if someone else has changed the file meanwhile. */
  inject(fault: Fault): void {
    this.#fault = fault;
    this.#written &&= 'unknown';
    this.#wasForced = true;
  }

  #target({ isPowered, airflow }: Conditions, isPulled: boolean): number {
    if (isPulled && this.isFan) return 0;
    if (typeof this.#fault === 'number') return this.#fault;

    const { behaviour, drive } = this.wiring;
    const usual = settledValue(behaviour, isPowered, airflow);
    if (!drive || usual === 0) return usual;

    const asked = readCount(drive.file);
    if (Number.isNaN(asked)) return this.#value;
    return drive.mode === 'RPM' ? asked : (usual * asked) / USUAL_PWM;
  }

  #count(value: number): number {
    const { channel, settings } = this.wiring;
    return Math.round(
      (value * channel.kind.perUnit - (settings.OFFSET ?? 0)) / (settings.GAIN || 1),
    );
  }

  /** Only a change is written, so a value that a user has put in the file stays until then. */
  #write(text: string | undefined): void {
    if (text === this.#written) return;
    this.#written = text;
    if (text === undefined) rmSync(this.wiring.input, { force: true });
    // A user may have taken the whole chip away.
    else if (existsSync(dirname(this.wiring.input))) writeFileSync(this.wiring.input, text);
  }
}
