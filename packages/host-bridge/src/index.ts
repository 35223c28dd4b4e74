import { defineProgram } from '@pilotlight/service';

export default defineProgram({
  name: 'host-bridge',
  summary: "Carries the host's in-band IPMI",
  service: () => import('./main.ts'),
});
