import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'led-manager',
  summary: 'Drives LEDs by group',
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
