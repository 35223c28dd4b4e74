import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'network',
  summary: "Configures the BMC's own network",
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
