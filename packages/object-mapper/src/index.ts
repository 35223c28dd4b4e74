import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'object-mapper',
  summary: 'Tells which service has which object',
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
