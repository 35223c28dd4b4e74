import { GpioOptions } from '@pilotlight/gpio';
import { PowerWiring } from '@pilotlight/gpio/power-wiring';
import { table } from '@pilotlight/service/cli';
import { type Checked, ConfigFile } from '@pilotlight/service/config';

interface Wiring {
  gpio: GpioOptions;
  power: PowerWiring;
}

export async function checkWiring(path: string): Promise<Checked<Wiring>> {
  const file = await ConfigFile.read(path);
  const gpio = file.parse(GpioOptions, 'gpio');
  const power = file.parse(PowerWiring, 'power');

  const isWired = file.keys().some((key) => key.toLowerCase() === 'power');
  const unwired = isWired
    ? []
    : [file.issueAt([], 'there is no power section; these are the defaults')];

  return {
    value: { gpio: gpio.value, power: power.value },
    warnings: [...gpio.warnings, ...power.warnings, ...unwired],
  };
}

export function describeWiring({ gpio, power: { lines, ...times } }: Wiring): string[] {
  const wired = Object.entries(lines).flatMap(([job, line]) =>
    line ? [[job, line.name, line.activeLow ? 'active low' : 'active high']] : [],
  );
  return table([...Object.entries(gpio), ...wired, ...Object.entries(times)]);
}
