import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'sensor-hwmon',
  summary: 'Reads sensors from hwmon',
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
