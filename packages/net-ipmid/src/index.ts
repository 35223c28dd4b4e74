import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'net-ipmid',
  summary: 'Serves IPMI over the network (RMCP+)',
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
