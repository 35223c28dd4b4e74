import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'sensor-hwmon',
  summary: 'Reads sensors from hwmon',
  isPoller: true,
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
