import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'web',
  summary: 'Serves HTTPS: Redfish, REST, websockets and metrics',
  service: () => import('./main.ts'),
});
