import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'virtual-media',
  summary: "Puts ISO images in the host's CD drive",
  service: () => import('./main.ts'),
  commands: () => import('./cli.ts'),
});
