import { readFileSync } from 'node:fs';
import { assetPath } from '@pilotlight/service';
import type { FileTree } from './cleanup.ts';

const SENSORS_PER_CHIP = 50;

function chipConf(first: number, count: number): string {
  const channels = Array.from({ length: count }, (_, index) => {
    const label = `zone${String(first + index).padStart(4, '0')}`;
    const keys = { LABEL: label, MINVALUE: -128, MAXVALUE: 127, WARNHI: 60_000, CRITHI: 70_000 };
    return Object.entries(keys).map(([key, value]) => `${key}_temp${index + 1}=${value}\n`);
  });
  return ['INVENTORY=system/chassis/motherboard\n', ...channels.flat()].join('');
}

/**
 * The files that bring the demo board up to `total` sensors, for `demoBoardWith`. The new ones are
 * `temperature/zone0000` and on. With `noisePercent`, every reading changes every second.
 */
export function filesForSensors(total: number, noisePercent = 0): FileTree {
  const simulation = readFileSync(
    assetPath('virtual-board', 'boards', 'demo', 'simulation.yaml'),
    'utf8',
  );
  const extra = total - (simulation.match(/^ +\w+\/\w+:/gm)?.length ?? 0);
  const files: FileTree = { 'simulation.yaml': `${simulation}noise: ${noisePercent}\n` };

  for (let first = 0; first < extra; first += SENSORS_PER_CHIP) {
    files[`hwmon/zones${first}.conf`] = chipConf(first, Math.min(SENSORS_PER_CHIP, extra - first));
  }
  return files;
}
