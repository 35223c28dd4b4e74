import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'image-manager',
  summary: 'Packs, receives and installs firmware images',
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
