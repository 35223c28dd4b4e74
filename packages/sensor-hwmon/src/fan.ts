import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { implement, type Served } from '@pilotlight/bus';
import type { DeviceSettings } from '@pilotlight/hwmon/conf';
import { InternalFailure, InvalidArgument } from '@pilotlight/interfaces/errors';
import { FanPwm, FanSpeed } from '@pilotlight/interfaces/sensor';
import { errnoOf, messageOf } from '@pilotlight/service';
import type { Chip } from './chip.ts';
import { toCount } from './reader.ts';
import type { SensorSpec } from './spec.ts';
import type { Surroundings } from './surroundings.ts';

const MAX_PWM = 255n;

/** The kernel takes a long, which on a BMC has 32 bits. */
const MAX_RPM = 2n ** 31n - 1n;

/** One way to drive a fan. */
export class FanControl {
  readonly served: Served<typeof FanPwm>;

  constructor(
    private readonly around: Surroundings,
    declared: typeof FanPwm,
    private readonly file: string,
    max: bigint,
  ) {
    const Target = async (target: bigint): Promise<void> => {
      if (target > max) throw InvalidArgument(`The target is at most ${max}`);
      await writeFile(file, `${target}\n`).catch((error: unknown) => {
        throw InternalFailure(`Cannot set the fan: ${errnoOf(error) ?? messageOf(error)}`);
      });
    };
    this.served = implement(declared, { values: { Target: 0n }, setters: { Target } });
  }

  /** Learns the target that the chip has, which its driver or another program may have set. */
  async refresh(): Promise<void> {
    const before = this.served.get('Target');
    const count = await this.around.reader
      .read(this.file)
      .then(toCount)
      .catch(() => -1);
    if (count < 0 || count > MAX_RPM || this.served.get('Target') !== before) return;
    if (BigInt(count) !== before) this.served.update({ Target: BigInt(count) });
  }
}

/** The controls that a channel has. It is put in the mode that its ENABLE key asks for. */
export function controlsOf(
  around: Surroundings,
  chip: Chip,
  { channel, settings }: SensorSpec,
  mode: DeviceSettings['TARGET_MODE'],
): FanControl[] {
  if (channel.type !== 'fan') return [];

  const pwm = `pwm${settings.PWM_TARGET ?? channel.number}`;
  const rpm = `${channel.id}_target`;
  const control = (declared: typeof FanPwm, name: string, max: bigint): FanControl[] =>
    chip.files.has(name) ? [new FanControl(around, declared, join(chip.folder, name), max)] : [];

  if (settings.ENABLE !== undefined) {
    const file = join(chip.folder, `${pwm}_enable`);
    writeFile(file, `${settings.ENABLE}\n`).catch((error) => around.log.warn(messageOf(error)));
  }
  return [
    ...(mode === 'PWM' ? [] : control(FanSpeed, rpm, MAX_RPM)),
    ...(mode === 'RPM' ? [] : control(FanPwm, pwm, MAX_PWM)),
  ];
}
