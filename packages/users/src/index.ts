import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'users',
  summary: 'Keeps the accounts and checks their passwords',
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
