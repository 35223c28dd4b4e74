// The kernel's LED class: Documentation/ABI/testing/sysfs-class-led.

import { constants } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Infer } from '@pilotlight/bus';
import { LedColour } from '@pilotlight/interfaces/led';
import type { LedState } from '../model.ts';

/** The kernel's own choice when it is given no timing. */
const DEFAULT_PERIOD_MS = 1000;
const MAX_PERIOD_MS = 0xffff;

export interface LedIdentity {
  name: string;
  colour: Infer<typeof LedColour>;
}

/** The kernel names an LED `device:colour:function`, `colour:function`, or with one word. */
export function identify(folder: string): LedIdentity {
  const words = folder.split(':');
  const [device, colour = '', ...purpose] = words.length === 2 ? ['', ...words] : words;

  return {
    name: [device, ...purpose, colour].filter(Boolean).join('_').replace(/\W/g, '_') || '_',
    colour: LedColour.members.find((known) => known.toLowerCase() === colour) ?? 'Unknown',
  };
}

/** One folder of /sys/class/leds. */
export class SysfsLed {
  constructor(private readonly folder: string) {}

  async read(): Promise<LedState> {
    const [triggers, brightness] = await Promise.all([
      this.#read('trigger'),
      this.#read('brightness'),
    ]);
    const steady = { dutyOn: 50, periodMs: DEFAULT_PERIOD_MS };

    // The file lists every trigger, with the active one in brackets.
    const trigger = /\[(.+?)\]/.exec(triggers)?.[1] ?? triggers;
    if (trigger !== 'timer') return { ...steady, action: Number(brightness) > 0 ? 'On' : 'Off' };

    const onMs = Number.parseInt(await this.#read('delay_on'), 10);
    const offMs = Number.parseInt(await this.#read('delay_off'), 10);
    const periodMs = onMs + offMs;
    if (!(onMs >= 0 && offMs >= 0 && periodMs > 0)) return { ...steady, action: 'Blink' };

    const dutyOn = Math.round((100 * onMs) / periodMs);
    return { action: 'Blink', dutyOn, periodMs: Math.min(periodMs, MAX_PERIOD_MS) };
  }

  async write({ action, dutyOn, periodMs }: LedState): Promise<void> {
    if (action !== 'Blink') {
      await this.#write('trigger', 'none');
      await this.#write('brightness', action === 'On' ? await this.#read('max_brightness') : 0);
      return;
    }

    const wholeMs = periodMs || DEFAULT_PERIOD_MS;
    const onMs = Math.round((wholeMs * dutyOn) / 100);
    // The delay files exist only while the trigger is the timer.
    await this.#write('trigger', 'timer');
    await this.#write('delay_on', onMs);
    await this.#write('delay_off', wholeMs - onMs);
  }

  async #read(attribute: string): Promise<string> {
    return (await readFile(join(this.folder, attribute), 'utf8')).trim();
  }

  #write(attribute: string, value: string | number): Promise<void> {
    const flag = constants.O_WRONLY | constants.O_TRUNC;
    return writeFile(join(this.folder, attribute), `${value}\n`, { flag });
  }
}
