import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'settings',
  summary: "Keeps the host's boot and power settings",
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
