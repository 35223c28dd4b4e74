import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'console',
  summary: "Shares the host's serial port",
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
