import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'inventory',
  summary: "Knows the server's parts",
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
