import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'bootloader',
  summary: "The host's boot loader",
  commands: () => import('./cli.ts'),
});
