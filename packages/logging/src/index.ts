import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'logging',
  summary: 'Keeps the event log',
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
