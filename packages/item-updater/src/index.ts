import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'item-updater',
  summary: 'Writes firmware to flash',
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
