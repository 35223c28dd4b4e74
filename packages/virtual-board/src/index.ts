import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'virtual-board',
  summary: "Simulates a server's hardware",
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
