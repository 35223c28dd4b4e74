import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'web',
  summary: 'Serves HTTPS: REST and its websocket',
  service: () => import('./main.ts'),
});
