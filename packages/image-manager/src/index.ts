import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'image-manager',
  summary: 'Receives and unpacks firmware images',
  service: () => import('./main.ts'),
});
