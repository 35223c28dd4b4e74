import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'watchdog',
  summary: 'Acts when the host stops answering',
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
