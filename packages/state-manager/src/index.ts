import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'state-manager',
  summary: 'Powers the host on and off, and knows its state',
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
