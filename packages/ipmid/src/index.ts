import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'ipmid',
  summary: 'Answers IPMI commands from every channel',
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
